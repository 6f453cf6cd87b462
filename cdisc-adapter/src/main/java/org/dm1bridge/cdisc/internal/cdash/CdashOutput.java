package org.dm1bridge.cdisc.internal.cdash;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.cdisc.internal.crf.Crf;
import org.dm1bridge.cdisc.internal.crf.CrfPage;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.dataset.StudyData;
import org.dm1bridge.cdisc.internal.form.FieldTable;
import org.dm1bridge.cdisc.internal.form.Form;
import org.dm1bridge.cdisc.internal.sdtm.write.SdtmSink;
import org.dm1bridge.core.internal.hub.HubRecord;
import org.dm1bridge.core.internal.io.OutputFolder;
import org.dm1bridge.core.internal.pipeline.OutputFormat;
import org.dm1bridge.core.internal.pipeline.Run;
import org.dm1bridge.core.internal.pipeline.Sink;

/** {@code --to cdash}: a CSV file for each form, the same as ODM, and the annotated CRF. */
public final class CdashOutput implements OutputFormat {
  @Override
  public String target() {
    return "cdash";
  }

  @Override
  public List<String> formats() {
    return List.of("csv");
  }

  @Override
  public Sink<?> open(String format, HubRecord study, OutputFolder out, Run run) {
    FieldTable table = new FieldTable(run.mappings());
    Map<String, Boolean> collected = new ConcurrentHashMap<>();
    return new SdtmSink(
        study,
        run,
        (dataset, variable) ->
            collected.computeIfAbsent(
                dataset + "." + variable, key -> table.collects(dataset, variable)),
        (datasets, crosswalk) -> write(datasets, crosswalk, table, out, run));
  }

  private static void write(
      StudyData study, Crosswalk crosswalk, FieldTable table, OutputFolder out, Run run)
      throws IOException {
    try (Casebooks casebooks = new Casebooks(study, run.scratch())) {
      List<Form> forms = Form.of(study, casebooks.layouts(), table);
      if (forms.isEmpty()) {
        return;
      }
      try (Writer html = out.writer("acrf.html")) {
        CrfPage.write(Crf.of(study, forms, crosswalk), html);
      }
      try (Writer xml = out.writer("odm.xml");
          FormFiles files = new FormFiles(out)) {
        OdmWriter odm = new OdmWriter(study, forms, run.createdAt(), xml);
        casebooks.forEach(
            forms,
            entries -> {
              odm.subject(entries);
              files.write(entries);
            });
        odm.finish();
      }
      forms.forEach(
          form -> run.tally().output(FormFiles.nameOf(form), form.layout().survey().rows()));
    }
  }
}

package org.dm1bridge.cdisc.internal.cdash.write;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.crf.Crf;
import org.dm1bridge.cdisc.internal.crf.CrfPage;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.sdtm.write.SdtmSink;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.OutputFolder;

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
    CdashVariables variables = new CdashVariables(run.mappings());
    Map<String, Boolean> collected = new ConcurrentHashMap<>();
    return new SdtmSink(
        study,
        run,
        (dataset, variable) ->
            collected.computeIfAbsent(
                dataset + "." + variable, key -> variables.collects(dataset, variable)),
        false,
        (datasets, crosswalk) -> write(datasets, crosswalk.get(), variables, out, run));
  }

  private static void write(
      StudyDatasets study, Crosswalk crosswalk, CdashVariables variables, OutputFolder out, Run run)
      throws IOException {
    try (Casebooks casebooks = new Casebooks(study, run.scratch())) {
      List<CdashForm> forms = CdashForm.of(study, casebooks.layouts(), variables);
      if (forms.isEmpty()) {
        return;
      }
      try (Writer html = out.writer("acrf.html")) {
        CrfPage.write(Crf.of(study, forms, crosswalk), html);
      }
      try (Writer xml = out.writer("odm.xml");
          FormCsvFiles files = new FormCsvFiles(out)) {
        CdashOdmWriter odm = new CdashOdmWriter(study, forms, run.createdAt(), xml);
        casebooks.forEach(
            forms,
            casebook -> {
              odm.write(casebook.rows());
              files.write(casebook.rows(), casebook.csvLines());
            });
        odm.finish();
      }
      forms.forEach(
          form -> run.tally().output(FormCsvFiles.nameOf(form), form.layout().survey().rows()));
    }
  }
}

package org.dm1bridge.redcap.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.dm1bridge.redcap.internal.fieldmap.FieldMapCheck;
import org.dm1bridge.redcap.internal.files.DictionaryFile;
import org.dm1bridge.redcap.internal.files.LinkmlSlots;
import org.dm1bridge.redcap.internal.fromhub.ImportRowMapper;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormQuestionnaires;
import org.dm1bridge.redcap.internal.project.DictionaryCsv;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.tohub.FieldMapDraft;

/** {@code --to redcap}: records for REDCap's import, with the dictionary that they fit. */
public final class RedcapOutput implements OutputFormat {
  @Override
  public String target() {
    return "redcap";
  }

  @Override
  public List<String> formats() {
    return List.of("csv", "json", "odm", "linkml");
  }

  @Override
  public Sink<?> open(String format, HubRecord study, OutputFolder out, Run run)
      throws IOException {
    FormTables tables = new FormTables(run.terminology());
    Project project = project(study, tables, run);
    if (run.options().dictionary() != null) {
      FieldMapDraft.applyIfAwaited(project, tables, run);
    }
    RecordsFile file =
        switch (format) {
          case "json" -> new JsonRecordsFile(project);
          case "odm" -> new OdmRecordsFile(project, tables, run);
          case "linkml" -> new LinkmlRecordsFile(project, new LinkmlSlots(run.terminology()));
          default -> new CsvRecordsFile(project);
        };
    if (!format.equals("odm")) {
      try (Writer dictionary = out.writer("dictionary.csv")) {
        DictionaryCsv.write(project, dictionary);
      }
      run.tally().output("dictionary.csv", project.fields().size());
      writeEvents(project.layout().events(), out, run);
    }
    return new RecordsSink(project, new ImportRowMapper(project, tables, run), file, out, run);
  }

  /**
   * The project that the user names, else the one that the data came from, else the built-in one.
   */
  private static Project project(HubRecord study, FormTables tables, Run run) throws IOException {
    Project own = FormQuestionnaires.projectOf(study, run.study());
    ProjectSetup setup = new ProjectSetup();
    Project named = DictionaryFile.named(run, setup);
    if (named == null) {
      return own != null ? own : builtIn(tables, run);
    }
    if (own != null) {
      return named.with(own.layout());
    }
    MappedForms fieldMap = FieldMapCheck.forWriting(named, new FormBindings(named, tables), run);
    boolean repeats =
        named.layout().repeats()
            || named.forms().stream()
                .anyMatch(form -> tables.repeats(form) || fieldMap.isLong(form));
    return named.with(
        new Project.Layout(setup.events, setup.eventForms, setup.missingDataCodes, repeats, false));
  }

  /** REDCap refuses an import with a column that it lacks, so optional forms are left out. */
  private static Project builtIn(FormTables tables, Run run) {
    Project all = RareLinkAnnotations.annotated(tables, run.terminology());
    return new Project(
        all.fields().stream().filter(field -> !tables.isOptional(field.form())).toList(),
        all.layout());
  }

  private static void writeEvents(Map<String, String> events, OutputFolder out, Run run)
      throws IOException {
    if (events.isEmpty()) {
      return;
    }
    try (CsvWriter csv = new CsvWriter(out.writer("events.csv"))) {
      csv.row(List.of("event_name", "arm_num", "unique_event_name"));
      for (Map.Entry<String, String> event : events.entrySet()) {
        csv.row(List.of(event.getValue(), ProjectSetup.armOf(event.getKey()), event.getKey()));
      }
    }
    run.tally().output("events.csv", events.size());
  }
}

package org.dm1bridge.redcap.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.xml.XmlWriter;
import org.dm1bridge.redcap.internal.odm.OdmMetadataWriter;
import org.dm1bridge.redcap.internal.odm.OdmSubjectWriter;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.ImportRow;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.project.RowKey;

/** The project XML from which REDCap makes a new project, records included. */
final class OdmRecordsFile implements RecordsFile {
  private final Project project;
  private final Run run;
  private final ProjectSetup setup = new ProjectSetup();
  private final Map<String, List<ExportColumn>> forms = new LinkedHashMap<>();

  OdmRecordsFile(Project project, FormTables tables, Run run) {
    this.project = project;
    this.run = run;
    setup.events.putAll(project.layout().events());
    for (String form : project.forms()) {
      forms.put(form, ImportColumns.of(project, form));
      setup.titles.put(form, tables.title(form));
    }
    project
        .layout()
        .eventForms()
        .forEach((event, own) -> own.forEach(form -> setup.addForm(event, form)));
  }

  @Override
  public String name() {
    return "project.xml";
  }

  @Override
  public String encode(List<ImportRow> rows) throws IOException {
    OdmSubjectWriter subject = new OdmSubjectWriter(project.idField());
    for (ImportRow row : rows) {
      forms.forEach(
          (form, columns) -> {
            List<ExportColumn> filled =
                columns.stream().filter(column -> row.cells().containsKey(column.name())).toList();
            if (!filled.isEmpty()) {
              subject.add(row, form, filled);
              note(row.key(), form);
            }
          });
    }
    return subject.finish(rows.get(0).record());
  }

  /**
   * The hub does not hold which forms an event has or what repeats, so the records must show it.
   */
  private synchronized void note(RowKey key, String form) {
    if (!key.event().isEmpty()) {
      setup.addForm(key.event(), form);
    }
    if (!key.instance().isEmpty()) {
      setup.addRepeat(key.event(), key.instrument());
    }
  }

  @Override
  public synchronized void write(Body records, Writer out) throws IOException {
    XmlWriter xml =
        new OdmMetadataWriter(project, setup, forms).write(run.study(), run.createdAt(), out);
    xml.flushForFragments();
    records.append();
    xml.finish();
  }
}

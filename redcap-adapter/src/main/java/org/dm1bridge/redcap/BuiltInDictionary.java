package org.dm1bridge.redcap;

import java.io.IOException;
import java.util.List;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.redcap.internal.output.RareLinkAnnotations;
import org.dm1bridge.redcap.internal.project.DictionaryCsv;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;

/** The data dictionary that the mapping tables describe: RareLink, DM1 and a user's own forms. */
public final class BuiltInDictionary {
  /** A form, with the names of its fields in order. The first form starts with the record id. */
  public record Form(String name, boolean repeats, List<String> fields) {}

  private final FormTables tables;
  private final Project project;

  public BuiltInDictionary(MappingFiles mappings) {
    Terminology terminology = new Terminology(mappings);
    tables = new FormTables(terminology);
    project = RareLinkAnnotations.annotated(tables, terminology);
  }

  public List<Form> forms() {
    return project.forms().stream().map(this::form).toList();
  }

  private Form form(String name) {
    return new Form(
        name, tables.repeats(name), project.fieldsOf(name).stream().map(Field::name).toList());
  }

  /** Writes the CSV that REDCap's upload takes, and closes the output. */
  public void writeCsv(Appendable out) throws IOException {
    DictionaryCsv.write(project, out);
  }
}

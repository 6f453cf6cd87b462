package org.dm1bridge.redcap;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.redcap.internal.files.DictionaryFile;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.scaffold.DraftTable;

/** Starter mapping tables for the fields of a project that no built-in table has. */
public final class Scaffold {
  private static final Pattern FILE_NAME = Pattern.compile("[\\p{L}\\p{N}_]+");

  /**
   * The drafted tables.
   *
   * @param files each file's text by its name in a folder of mappings
   * @param fields how many fields the tables list
   * @param mapped how many of those have a FHIR element filled in
   */
  public record Draft(Map<String, String> files, int fields, int mapped) {}

  private final ProjectSetup setup = new ProjectSetup();
  private final Project project;

  /** Reads a data dictionary, or a project XML, which also says which forms repeat. */
  public Scaffold(InputFile dictionary) throws IOException {
    project = DictionaryFile.read(dictionary, setup);
  }

  public Draft draft() throws IOException {
    Terminology terminology = new Terminology(new MappingFiles(null));
    FormTables builtIn = new FormTables(terminology);
    Map<String, String> files = new LinkedHashMap<>();
    int fields = 0;
    int mapped = 0;
    for (String form : project.forms()) {
      List<Field> own =
          project.fieldsOf(form).stream()
              .filter(
                  field ->
                      !field.equals(project.idField()) && field.kind() != FieldKind.DESCRIPTIVE)
              .toList();
      List<Field> unknown = own.stream().filter(field -> !builtIn.knows(field.name())).toList();
      boolean hasTable = builtIn.forms().contains(form);
      // A renamed built-in form is recognised by its fields, but only while it has no table.
      if (unknown.isEmpty()
          || (!hasTable && own.size() - unknown.size() >= FormTables.FIELDS_TO_RECOGNISE_A_FORM)) {
        continue;
      }
      if (!FILE_NAME
          .matcher(form + unknown.stream().map(Field::name).collect(Collectors.joining()))
          .matches()) {
        throw new BridgeException(
            "unreadable-input",
            "The form "
                + form
                + " or one of its fields has a name that REDCap does not allow. Use letters, digits and underscores.");
      }
      DraftTable table = new DraftTable(unknown, terminology);
      if (!hasTable) {
        table.addStatus(
            form,
            setup.titles.getOrDefault(form, builtIn.title(form)),
            setup.repeating.containsKey(form));
      }
      files.put("redcap/" + form + ".csv", table.text());
      table
          .codeLists()
          .forEach((name, text) -> files.put("terminology/codes/" + name + ".csv", text));
      fields += unknown.size();
      mapped += table.mapped();
    }
    return new Draft(Collections.unmodifiableMap(files), fields, mapped);
  }
}

package org.dm1bridge.redcap;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.scaffold.DraftTable;

/** Starter mapping tables for the fields of a project that no built-in table has. */
public final class Scaffold {
  private static final Pattern FILE_NAME = Pattern.compile("[\\p{L}\\p{N}_]+");

  private final Map<String, String> files = new LinkedHashMap<>();
  private int fields;
  private int mapped;

  /** Drafts the tables of a project. The setup says which forms repeat, if it knows. */
  public Scaffold(Project project, ProjectSetup setup, Terminology terminology) throws IOException {
    FormTables builtIn = new FormTables(terminology);
    for (String form : project.forms()) {
      List<Field> own =
          project.fieldsOf(form).stream()
              .filter(
                  field ->
                      !field.equals(project.idField()) && field.kind() != FieldKind.DESCRIPTIVE)
              .toList();
      List<Field> unknown = own.stream().filter(field -> !builtIn.knows(field.name())).toList();
      boolean hasTable = builtIn.forms().contains(form);
      // A built-in form under a new name is recognised by its fields, but only while it has no
      // table.
      if (unknown.isEmpty()
          || (!hasTable && own.size() - unknown.size() >= FormTables.FIELDS_TO_RECOGNISE_A_FORM)) {
        continue;
      }
      if (!FILE_NAME
          .matcher(form + unknown.stream().map(Field::name).collect(Collectors.joining()))
          .matches()) {
        throw new BridgeException(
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
  }

  /** Each file's text by its name in a folder of mappings. */
  public Map<String, String> files() {
    return Collections.unmodifiableMap(files);
  }

  /** How many fields the tables list. */
  public int fields() {
    return fields;
  }

  /** How many of those have a FHIR element filled in. */
  public int mapped() {
    return mapped;
  }
}

package org.dm1bridge.redcap.internal.hub;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * Which mapping table serves each form of a project, and what the tables make of its columns.
 * Immutable.
 */
public final class FormBindings {
  /** The slot whose rows write into the form's own response. */
  public static final String RESPONSE = "QuestionnaireResponse";

  private final FormTables tables;
  private final Map<String, MappingTable> byForm = new LinkedHashMap<>();
  private final Map<String, List<String>> consentPaths = new HashMap<>();
  private final Set<String> placed = new HashSet<>();
  private final Set<String> answers = new HashSet<>();
  private final Set<String> birthDates = new HashSet<>();
  private @Nullable String pseudonym;
  private boolean enrolment;

  public FormBindings(Project project, FormTables tables) {
    this.tables = tables;
    for (String form : project.forms()) {
      String name = tables.forms().contains(form) ? form : recognise(project, form);
      if (name != null) {
        bind(form, tables.table(name));
      }
    }
    // A consent field that was moved to another form must not pass for an ordinary answer.
    for (Field field : project.fields()) {
      String home = tables.formOf(field.name());
      if (home != null
          && !placed.contains(current(field.name()))
          && !consentPaths.containsKey(current(field.name()))) {
        noteConsent(tables.table(home));
      }
    }
  }

  /** The table of a form that was renamed, by the fields that they share. */
  private @Nullable String recognise(Project project, String form) {
    List<String> names =
        project.fieldsOf(form).stream().map(field -> current(field.name())).toList();
    ToLongFunction<String> shared =
        table -> names.stream().filter(tables.columnsOf(table)::contains).count();
    return tables.forms().stream()
        .filter(table -> !project.forms().contains(table))
        .filter(
            table ->
                shared.applyAsLong(table)
                    >= Math.min(
                        FormTables.FIELDS_TO_RECOGNISE_A_FORM,
                        Math.max(1, tables.columnsOf(table).size() - 1)))
        .max(Comparator.comparingLong(shared))
        .orElse(null);
  }

  private void bind(String form, MappingTable table) {
    byForm.put(form, table);
    noteConsent(table);
    for (ResourceSlot slot : table.slots()) {
      for (MappingRule rule : slot.rules()) {
        String path = rule.path() == null ? "" : rule.path().toString();
        if (!path.isEmpty()) {
          placed.add(rule.column());
        } else if (slot.name().equals(RESPONSE)) {
          answers.add(rule.column());
        }
        enrolment |= slot.type().equals("Patient") && path.contains("enrolment-date");
        if (rule.row().get("convert").equals("year-month")
            || path.endsWith("birthDate")
            || path.startsWith("born.")) {
          birthDates.add(rule.column());
        }
        if (slot.type().equals("Patient")
            && path.contains(Fhir.PSEUDONYM)
            && !rule.column().isEmpty()) {
          pseudonym = rule.column();
        }
      }
    }
  }

  private void noteConsent(MappingTable table) {
    for (ResourceSlot slot : table.slots()) {
      for (MappingRule rule :
          slot.type().equals("Consent") ? slot.rules() : List.<MappingRule>of()) {
        if (rule.path() != null && !rule.column().isEmpty()) {
          consentPaths
              .computeIfAbsent(rule.column(), column -> new ArrayList<>())
              .add(rule.path().toString());
        }
      }
    }
  }

  /** The name by which tables know a column. */
  public String current(String column) {
    return tables.currentName(column);
  }

  public @Nullable MappingTable tableOf(String form) {
    return byForm.get(form);
  }

  /** The forms that have a table, in the project's order. */
  public Map<String, MappingTable> mapped() {
    return byForm;
  }

  /** Whether some row ties the field to an element of its own. */
  public boolean isPlaced(Field field) {
    return placed.contains(current(field.name()));
  }

  /** Whether a row says that the field's home is an answer of the form's response. */
  public boolean isMappedAnswer(Field field) {
    return answers.contains(current(field.name()));
  }

  public boolean isBirthDate(Field field) {
    return birthDates.contains(current(field.name()));
  }

  /** Whether a table gives the Patient its enrolment date. */
  public boolean placesEnrolment() {
    return enrolment;
  }

  /** The paths of a Consent that a column feeds, if any. */
  public List<String> consentPaths(String column) {
    return consentPaths.getOrDefault(current(column), List.of());
  }

  /** The column that gives the subject's pseudonym, or null. */
  public @Nullable String pseudonymColumn() {
    return pseudonym;
  }
}

package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.VisitNames;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** What an export's columns and rows show of its project, and the project that follows from it. */
final class ColumnInventory {
  private static final Set<String> SYSTEM =
      Set.of(
          ExportColumn.EVENT,
          ExportColumn.INSTRUMENT,
          ExportColumn.INSTANCE,
          ExportColumn.GROUP,
          ExportColumn.SURVEY_IDENTIFIER);

  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final Set<String> unknownBoxCodes = new HashSet<>();
  private final Set<String> undescribed = new HashSet<>();
  private final Set<String> unknown = new LinkedHashSet<>();
  private final List<Set<String>> instruments = new ArrayList<>();
  private final Set<String> events = new TreeSet<>(NaturalOrder::compare);

  /** The number of a column, which is counted from now on. */
  int number(String column) {
    return numbers.computeIfAbsent(
        column,
        name -> {
          names.add(name);
          instruments.add(new TreeSet<>());
          return names.size() - 1;
        });
  }

  List<String> names() {
    return names;
  }

  /** The columns for which {@link #complete} had to make up a field and choose a form. */
  Set<String> undescribed() {
    return undescribed;
  }

  /**
   * The codes of the checkbox columns that {@link #complete} found to be no choice of their field.
   */
  Set<String> unknownBoxCodes() {
    return unknownBoxCodes;
  }

  void sawRow(RowKey key) {
    if (!key.event().isEmpty() && events.add(key.event())) {
      number(ExportColumn.EVENT);
    }
    if (!key.instance().isEmpty()) {
      number(ExportColumn.INSTANCE);
    }
  }

  /** Notes that a column has a value other than 0 on a row of this repeating form, or of none. */
  void sawValue(int column, String instrument) {
    instruments.get(column).add(instrument);
  }

  /** Whether the study file's visits give each of these events, by name and label, its place. */
  private static boolean isScheduled(Map<String, String> events, VisitSchedule schedule) {
    return events.entrySet().stream()
        .map(event -> VisitNames.of(new Coding(null, event.getKey(), event.getValue())))
        .allMatch(names -> schedule.entryFor(names) != null);
  }

  /**
   * The project that accounts for every column.
   *
   * @param dictionary the user's, or null to take the forms of the mapping tables that the export
   *     has
   */
  Project complete(
      @Nullable Project dictionary,
      Project.Layout known,
      String idColumn,
      FormTables tables,
      Run run) {
    Map<String, String> missing = new LinkedHashMap<>(run.study().missingDataCodes());

    known.missingDataCodes().forEach(missing::putIfAbsent);
    if (dictionary != null) {
      addShownCodes(missing, dictionary, run);
    }
    Map<String, String> allEvents = new LinkedHashMap<>(known.events());
    events.forEach(event -> allEvents.putIfAbsent(event, event));
    if (allEvents.size() > Math.max(1, known.events().size())
        && !isScheduled(allEvents, run.study().visits())) {
      run.report(
          Finding.warning(
              "event-order-unknown",
              "An export does not give the order or the labels of its events, so they are ordered by name. Put the study's visits in order, or add the project's events: in REDCap, open Define My Events and download them."));
    }
    Project.Layout layout =
        new Project.Layout(
            allEvents,
            known.eventForms(),
            missing,
            known.repeats() || numbers.containsKey(ExportColumn.INSTANCE),
            known.groups() || numbers.containsKey(ExportColumn.GROUP));
    Project described =
        new Project(dictionary != null ? dictionary.fields() : builtIn(idColumn, tables), layout);
    Map<String, Field> fields = new LinkedHashMap<>();
    described.fields().forEach(field -> fields.put(field.name(), field));
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (described.column(name) == null
          && !SYSTEM.contains(name)
          && !name.equals(described.idField().name())) {
        addUnknown(i, fields, described, tables);
      }
    }
    return new Project(List.copyOf(fields.values()), layout);
  }

  private void addShownCodes(Map<String, String> missing, Project dictionary, Run run) {
    Map<String, String> shown =
        new UsualMissingCodes(run.mappings()).shownBy(numbers.keySet(), dictionary);
    // A column's name does not show the case of its code.
    missing.keySet().forEach(code -> shown.keySet().removeIf(code::equalsIgnoreCase));
    if (!shown.isEmpty()) {
      missing.putAll(shown);
      run.report(
          Finding.warning(
              "missing-codes-inferred",
              "The export's checkbox columns show that the project has the missing-data codes %s, so these were read as such in every field. Add them to the study's missing-data codes, with any others that the project has."
                  .formatted(String.join(", ", shown.keySet()))));
    }
  }

  /** Warns of each column that the dictionary lacks, and says what becomes of its values. */
  void reportUnknown(Project project, IdentifierFields identifiers, Run run) {
    for (String name : unknown) {
      ExportColumn column = project.column(name);
      String fate;
      if (column != null && identifiers.isWithheld(column)) {
        fate = "It may identify someone, so its values are withheld.";
      } else if (undescribed.contains(name) && withholdsText(column, run.study())) {
        fate = "Any free text in it is withheld, and its other values are kept unchecked.";
      } else {
        fate = "Its values are kept unchecked, but for any that look like an identifier.";
      }
      run.report(
          Finding.warning(
                  "unknown-column",
                  "The dictionary does not have this column. "
                      + fate
                      + " Give the project's current dictionary, so that identifiers are known too.")
              .in(name));
    }
  }

  private static boolean withholdsText(@Nullable ExportColumn column, Study study) {
    return column != null
        && study.withholdFreeText()
        && !study.freeTextExceptions().contains(column.field().name())
        && !study.freeTextExceptions().contains(column.form() + "." + column.field().name());
  }

  private List<Field> builtIn(String idColumn, FormTables tables) {
    Set<String> present =
        names.stream()
            .filter(name -> !name.equals(idColumn))
            .map(tables::formOf)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(HashSet::new));
    // An export of most of a family of forms comes from a project that has them all, so a consent
    // form that it lacks is hidden.
    for (List<String> family :
        tables.forms().stream()
            .filter(form -> !tables.isOptional(form))
            .collect(Collectors.groupingBy(form -> form.split("_", 2)[0]))
            .values()) {
      if (2 * family.stream().filter(this::hasStatusOf).count() > family.size()) {
        family.stream().filter(form -> makesConsent(tables.table(form))).forEach(present::add);
      }
    }
    Map<String, String> formerNames = new HashMap<>();
    names.stream()
        .filter(name -> !numbers.containsKey(tables.currentName(name)))
        .forEach(name -> formerNames.put(tables.currentName(name), name));
    List<Field> fields = new ArrayList<>();
    for (String form : tables.forms().stream().filter(present::contains).toList()) {
      for (Field field : tables.fields(form)) {
        String former = formerNames.get(field.name());
        fields.add(former == null ? field : field.with(FieldAttribute.NAME, former));
      }
    }
    if (fields.isEmpty() || !fields.get(0).name().equals(idColumn)) {
      fields.add(0, Field.text(idColumn, fields.isEmpty() ? "form" : fields.get(0).form()));
    }
    return fields;
  }

  private boolean hasStatusOf(String form) {
    return numbers.containsKey(form + ExportColumn.STATUS_SUFFIX);
  }

  private static boolean makesConsent(MappingTable table) {
    return table.slots().stream().anyMatch(slot -> slot.type().equals("Consent"));
  }

  private void addUnknown(
      int number, Map<String, Field> fields, Project described, FormTables tables) {
    String name = names.get(number);
    String suffix =
        name.endsWith(ExportColumn.STATUS_SUFFIX)
            ? ExportColumn.STATUS_SUFFIX
            : ExportColumn.TIMESTAMP_SUFFIX;
    String stem = name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : "";
    boolean ofForm =
        suffix.equals(ExportColumn.STATUS_SUFFIX)
            ? fields.values().stream().anyMatch(field -> field.form().equals(stem))
            : hasStatusOf(stem);
    if (!stem.isEmpty() && ofForm) {
      return;
    }
    String home = tables.formOf(name);
    Field mapped =
        home == null
            ? null
            : tables.fields(home).stream()
                .filter(field -> field.name().equals(tables.currentName(name)))
                .findFirst()
                .orElse(null);
    int box = name.indexOf("___");
    String base = box > 0 && box + 3 < name.length() ? name.substring(0, box) : "";
    Field known = fields.get(base);
    if (!base.isEmpty() && (known == null || known.kind() == FieldKind.CHECKBOX)) {
      Field field =
          known != null
              ? known
              : Field.text(base, formOf(number, described)).with(FieldAttribute.TYPE, "checkbox");
      if (known != null && described.field(base) != null) {
        unknownBoxCodes.add(name.substring(box + 3));
      }
      Map<String, String> choices = new LinkedHashMap<>(field.choices());
      choices.put(name.substring(box + 3), name.substring(box + 3));
      fields.put(base, field.with(FieldAttribute.CHOICES, ChoiceList.format(choices)));
    } else if (home != null
        && mapped != null
        && (described.forms().contains(home) || hasStatusOf(home))) {
      fields.put(name, mapped.with(FieldAttribute.NAME, name));
      return;
    } else {
      fields.put(name, Field.text(name, formOf(number, described)));
      undescribed.add(name);
    }
    unknown.add(name);
  }

  /** A column's form: the one on whose rows it stands, else the one whose status column is next. */
  private String formOf(int number, Project described) {
    Set<String> seenOn = instruments.get(number);
    if (seenOn.size() == 1 && !seenOn.contains("")) {
      return seenOn.iterator().next();
    }
    for (int i = number + 1; i < names.size(); i++) {
      String name = names.get(i);
      ExportColumn known = described.column(name);
      boolean status =
          known != null
              ? known.role() == ExportColumn.Role.STATUS
              : name.endsWith(ExportColumn.STATUS_SUFFIX)
                  && name.length() > ExportColumn.STATUS_SUFFIX.length();
      boolean onlyRepeats = !instruments.get(i).isEmpty() && !instruments.get(i).contains("");
      if (status && !(seenOn.contains("") && onlyRepeats)) {
        return name.substring(0, name.length() - ExportColumn.STATUS_SUFFIX.length());
      }
    }
    return "other_fields";
  }
}

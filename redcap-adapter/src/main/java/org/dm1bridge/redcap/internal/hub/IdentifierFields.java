package org.dm1bridge.redcap.internal.hub;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * Which of a project's fields hold direct identifiers, birth dates or ages, and which are worked
 * out from those. Immutable once built.
 */
public final class IdentifierFields {
  private static final Pattern NO_NAME = Pattern.compile("(unnamed|column|spalte|x)?[_\\d]*");

  private static final Pattern WHOLE_DATE =
      Pattern.compile("\\d{4}(-\\d\\d){0,2}|(\\d\\d?\\.\\d\\d?\\.|\\d\\d?[./-])\\d{4}");
  private static final Pattern DATE_PART =
      Pattern.compile("\\d{1,2}|(1[89]|2[01])\\d\\d|[\\p{L}.]{1,12}");
  private static final String BY_MAP = "the field map lists it";

  /** REDCap's smart variables that give the name or address of whoever is signed in. */
  private static final Set<String> USER = Set.of("user-name", "user-fullname", "user-email");

  private final Map<String, String> withheld = new LinkedHashMap<>();
  private final Map<String, IdentifierKind> kinds = new HashMap<>();
  private final Set<String> birthDates = new HashSet<>();
  private final Set<String> ages = new HashSet<>();

  /** The ages whose values have decimals. */
  private final Set<String> exactAges = new HashSet<>();

  /** The fields that other values might have cleared or condemned. */
  private final Set<String> valueDependent = new HashSet<>();

  /** The labels of the fields that leave, and whose cells are looked at one by one. */
  private final Map<String, String> checkedByCell = new HashMap<>();

  /** The fields that are withheld with no word of what they hold. */
  private final Set<String> unexplained = new HashSet<>();

  /** The fields that the dictionary flags, and whose wording is no identifier's. */
  private final Set<String> onlyFlagged = new HashSet<>();

  /** The boxes that are withheld without the rest of their checkbox, as a formula names them. */
  private final Set<String> withheldBoxes = new HashSet<>();

  /** Which part of a birth date each field is that the field map calls one; "" is the whole. */
  private final Map<String, String> birthParts = new HashMap<>();

  /** The ages in hours, days or weeks that leave as whole years, by the field map's unit. */
  private final Set<String> fineAges = new HashSet<>();

  private final MappedFields mapped;
  private final Project project;
  private final FormBindings bindings;
  private final Study study;
  private final IdentifierRule rule;

  public IdentifierFields(
      Project project,
      FormBindings bindings,
      Set<String> undescribed,
      ColumnValues values,
      Run run) {
    this.project = project;
    this.bindings = bindings;
    study = run.study();
    mapped = new MappedFields(project, bindings, run);
    rule = values.rule();
    FieldPatterns patterns = new FieldPatterns(run.mappings());
    for (String form : project.forms()) {
      FieldDescriptions.of(project.fieldsOf(form), undescribed)
          .forEach((field, description) -> judge(field, description, patterns, values));
    }
    new TreeSet<>(undescribed).forEach(this::judgeUndescribed);
    for (ExportColumn box : project.columns()) {
      if (box.role() == ExportColumn.Role.CHECKBOX
          && !isWithheld(box.field())
          && mapped.isIdentifier(box.name())) {
        withheld.put(box.name(), BY_MAP);
        withheldBoxes.add(
            "[" + box.field().name() + "(" + box.code().toLowerCase(Locale.ROOT) + ")");
      }
    }
    Map<Field, Formula> formulas = new LinkedHashMap<>();
    project.fields().forEach(field -> formulas.put(field, Formula.of(field)));
    formulas.values().removeIf(formula -> formula.text().isEmpty());
    judgeFormulas(formulas);
    // A drafted row mostly repeats the rule, whose own reason says more.
    for (Field field : project.fields()) {
      if (!isWithheld(field) && mapped.isIdentifier(field.name())) {
        withheld.put(field.name(), BY_MAP);
        valueDependent.remove(field.name());
      }
    }
    judgeFormulas(formulas);
    warnOfMapped(run);
  }

  /** A formula may name a later field, so they are gone over until nothing more is found. */
  private void judgeFormulas(Map<Field, Formula> formulas) {
    for (int known = -1; known != withheld.size() + exactAges.size(); ) {
      known = withheld.size() + exactAges.size();
      formulas.forEach(this::judgeFormula);
    }
  }

  private void warnOfMapped(Run run) {
    for (Field field : project.fields()) {
      if (isWithheld(field) && mapped.isMeantToLeave(field) && !isFinerThanMonth(field)) {
        run.report(
            Finding.warning(
                    "mapped-field-withheld",
                    "The field map gives this field a target, but it is withheld, because "
                        + withheld.get(field.name())
                        + ". If it identifies nobody, list it under notIdentifiers in study.yaml.")
                .in(field.name()));
      }
    }
  }

  private void judge(
      Field field,
      @Nullable FieldDescription description,
      FieldPatterns patterns,
      ColumnValues values) {
    String name = field.name();
    boolean recordId = field.equals(project.idField());
    boolean typed = ColumnValues.isTyped(field);
    String part = mapped.birthPart(field);
    if (part != null) {
      birthParts.put(name, part);
    }
    boolean mappedBirth = bindings.isBirthDate(field) || "".equals(part);
    boolean yearOrMonth = "year".equals(part) || "month".equals(part);
    // A table says what its fields mean, and a subject's id must not depend on the batch.
    boolean settled = recordId || bindings.isPlaced(field) || bindings.isMappedAnswer(field);
    List<Suspicion> suspicions = description == null ? List.of() : rule.suspicions(description);
    Suspicion suspicion =
        suspicions.stream()
            .filter(
                each -> each.isCertain() || (!settled && typed && values.of(field).confirms(each)))
            .filter(each -> field.kind() != FieldKind.CALC || !each.kind().isSecret())
            .findFirst()
            .orElse(null);
    IdentifierKind kind = suspicion == null ? null : suspicion.kind();
    if (part != null && !part.isEmpty()) {
      kind = yearOrMonth ? null : IdentifierKind.DAY_OF_BIRTH;
    } else if (mappedBirth
        || kind == IdentifierKind.BIRTH_DATE
        || ((typed || field.kind().isDate()) && patterns.isBirthDate(field, recordId))) {
      birthDates.add(name);
      kind = IdentifierKind.BIRTH_DATE;
    } else if (mapped.ageUnit(field) != null
        && (kind == null || (kind == IdentifierKind.AGE_IN_DAYS && mapped.isFineAge(field)))) {
      kind = IdentifierKind.AGE;
    }
    boolean cleared = study.notIdentifiers().contains(name);
    // Only the month of a mapped birth date leaves, so the flag that most projects set on it is
    // met.
    boolean exempt = cleared || mappedBirth || yearOrMonth || field.kind() == FieldKind.DESCRIPTIVE;
    boolean written = typed && !field.get(FieldAttribute.CHOICES).contains(":");
    String variable = cleared ? null : mapped.identifyingVariable(field);
    String why = null;
    if (field.kind() == FieldKind.FILE) {
      why = "it is a file";
    } else if (study.identifiers().contains(name)) {
      why = "study.yaml lists it";
    } else if (mapped.isConfirmedIdentifier(name)) {
      why = BY_MAP;
    } else if (isFinerThanMonth(field)) {
      why = "it is the " + part + " of a birth date";
    } else if (variable != null && !mappedBirth) {
      why = "it is mapped to " + variable + ", which holds an identifier";
      if (field.kind().isDate()) {
        birthDates.add(name);
      }
    } else if (birthDates.contains(name) && !field.kind().isDate() && !mappedBirth) {
      why = "it is a birth date that is not stored as a date";
      noteDoubt(name, suspicion);
    } else if (!exempt && field.is(FieldAttribute.IDENTIFIER)) {
      why = "the dictionary flags it";
      if (suspicions.stream().allMatch(each -> each.kind() == IdentifierKind.AGE)
          && (!written || patterns.why(field, recordId) == null)) {
        onlyFlagged.add(name);
      }
    } else if (!exempt) {
      why = written ? patterns.why(field, recordId) : null;
      if (why == null
          && suspicion != null
          && kind != IdentifierKind.AGE
          && kind != IdentifierKind.BIRTH_DATE
          && (written || !suspicion.kind().isSecret())) {
        why =
            (suspicion.isCertain()
                    ? "its name or label marks it as "
                    : "its label and values do not rule out ")
                + suspicion.kind().description();
        noteDoubt(name, suspicion);
      } else if (why == null && written && !settled) {
        String contact = values.of(field).prevailingContact();
        why = contact == null ? null : "most of its values have the form of " + contact;
        checkedByCell.put(name, field.plainLabel());
        valueDependent.add(name);
      }
    }
    if (why != null) {
      withheld.put(name, why);
      if (kind != null) {
        kinds.put(name, kind);
      }
      if (typed
          && (suspicion == null
              ? kind == null
              : !suspicion.isCertain() && kind == IdentifierKind.NAME)) {
        unexplained.add(name);
      }
    } else if (kind == IdentifierKind.AGE && !cleared) {
      ages.add(name);
      if (mapped.isFineAge(field)) {
        fineAges.add(name);
      } else if (values.of(field).hasFractions()) {
        exactAges.add(name);
      }
    }
  }

  private boolean isFinerThanMonth(Field field) {
    String part = birthParts.get(field.name());
    return "day".equals(part) || "time".equals(part);
  }

  private void noteDoubt(String name, @Nullable Suspicion suspicion) {
    if (suspicion != null && !suspicion.isCertain()) {
      valueDependent.add(name);
    }
  }

  /** Judges a column that no dictionary describes by what little its name says. */
  private void judgeUndescribed(String name) {
    // A copy that a merge or a spreadsheet made, such as dob.x, holds what its original does.
    String original = name.substring(0, Math.max(0, name.lastIndexOf('_')));
    boolean birth =
        birthDates.contains(original)
            || bindings.isBirthDate(Field.text(original, project.idField().form()));
    boolean cleared = study.notIdentifiers().contains(name);
    if (birth) {
      birthDates.add(name);
    }
    if (birth || (withheld.containsKey(original) && !cleared)) {
      withheld.putIfAbsent(name, "it is a copy of " + original);
      kinds.putIfAbsent(name, kinds.getOrDefault(original, IdentifierKind.NUMBER));
      valueDependent.remove(name);
    } else if (NO_NAME.matcher(name).matches() && !cleared) {
      withheld.putIfAbsent(name, "it has no name that says what it holds");
      kinds.putIfAbsent(name, IdentifierKind.NUMBER);
      valueDependent.remove(name);
    } else if (ages.contains(original) && !cleared) {
      ages.add(name);
    }
  }

  /** Withholds or coarsens a field from which a withheld value could be worked out. */
  private void judgeFormula(Field field, Formula given) {
    String name = field.name();
    if (withheld.containsKey(name)
        || birthDates.contains(name)
        || study.notIdentifiers().contains(name)
        || field.equals(project.idField())) {
      return;
    }
    Formula formula = given.markAges(birthDates::contains, exactAges::contains);
    String source =
        formula.references().stream()
            .map(other -> other.equals("record-name") ? project.idField().name() : other)
            .filter(
                other ->
                    birthDates.contains(other)
                        || fineAges.contains(other)
                        || USER.contains(other)
                        || (withheld.containsKey(other) && !isInput(other, field)))
            .findFirst()
            .orElse(
                withheldBoxes.stream().anyMatch(formula.text()::contains)
                    ? "a withheld box"
                    : null);
    Formula.AgeUse use = formula.ageUse();
    boolean measure =
        rule.isClinical(field.plainLabel()) && !ages.contains(name) && formula.isRounded();
    if (source != null || (use == Formula.AgeUse.OTHER && !measure)) {
      withheld.put(name, "it is worked out from " + (source != null ? source : "an exact age"));
      kinds.put(name, IdentifierKind.CALCULATED);
      if (given.references().stream()
          .anyMatch(
              other ->
                  valueDependent.contains(other)
                      && (withheld.containsKey(other) || exactAges.contains(other)))) {
        valueDependent.add(name);
      } else {
        valueDependent.remove(name);
      }
    } else if (use == Formula.AgeUse.FRACTION) {
      ages.add(name);
      exactAges.add(name);
    }
  }

  /** A flagged choice, such as sex, is one input among many to a clinical score. */
  private boolean isInput(String source, Field result) {
    Field field = project.field(source);
    return field != null
        && (field.kind() == FieldKind.CHOICE || field.kind() == FieldKind.BOOLEAN)
        && !kinds.containsKey(source)
        && !study.identifiers().contains(source)
        && !mapped.isConfirmedIdentifier(source)
        && result.kind() == FieldKind.CALC
        && rule.isClinical(result.plainLabel())
        && Formula.of(result).references().size() > 1;
  }

  /** Tells the record of a cell whose value must not turn up anywhere else. */
  public void noteIdentifier(Field field, String text, SubjectRecord record) {
    String name = field.name();
    if (birthDates.contains(name)) {
      // Even a birth date that is withheld or misspelt gives away the other dates that equal it.
      rule.noteWithheld(IdentifierKind.BIRTH_DATE, text, record);
    } else if (withheld.containsKey(name)
        && (field.kind() == FieldKind.TEXT || field.kind() == FieldKind.INTEGER)) {
      IdentifierKind kind = kinds.get(name);
      if (unexplained.contains(name) && rule.isPlain(text)) {
        return;
      }
      if (kind == null) {
        kind =
            rule.isClinical(field.plainLabel()) ? IdentifierKind.NUMBER : rule.kindOfListed(text);
      }
      rule.noteWithheld(kind, text, record);
    }
  }

  /** Why each withheld field counts as an identifier, by name. */
  public Map<String, String> withheld() {
    return withheld;
  }

  /** Whether nothing but the dictionary's flag withholds a field. */
  public boolean isOnlyFlagged(Field field) {
    return onlyFlagged.contains(field.name());
  }

  public boolean isWithheld(Field field) {
    return withheld.containsKey(field.name());
  }

  /** Whether a column is withheld, with its field or as one box. */
  public boolean isWithheld(ExportColumn column) {
    return isWithheld(column.field()) || withheld.containsKey(column.name());
  }

  /** What the field map says of the project's fields. */
  public MappedFields mapped() {
    return mapped;
  }

  /** Whether a cell that is mapped to a birth date was typed so that its day cannot be told. */
  public boolean isUncuttable(Field field, String text) {
    String part = birthParts.get(field.name());
    return part != null
        && !field.kind().isDate()
        && (part.isEmpty() || field.choices().isEmpty())
        && !(part.isEmpty() ? WHOLE_DATE : DATE_PART).matcher(text).matches();
  }

  /** Whether an age's unit, as a choice or as somebody typed it, is finer than a month. */
  public boolean isFineUnit(String unit) {
    return mapped.isFineUnit(unit) || rule.speaksOfDays(unit);
  }

  /** Whether a field is an age in hours, days or weeks, which may leave only as whole years. */
  public boolean isFineAge(Field field) {
    return fineAges.contains(field.name());
  }

  /** Whether a field is withheld whichever records are converted. */
  boolean isAlwaysWithheld(Field field) {
    return isWithheld(field) && !valueDependent.contains(field.name());
  }

  /**
   * Whether a column's cells may leave in one run and be withheld in the next, or it is a box that
   * is kept back alone. The way back must not take such a cell for blank.
   */
  public boolean dependsOnValues(String column) {
    ExportColumn box = project.column(column);
    return valueDependent.contains(column)
        || (box != null
            && box.role() == ExportColumn.Role.CHECKBOX
            && mapped.rowOf(column) != null
            && mapped.keepsBack(box));
  }

  /** Whether one cell of a field that leaves is an identifier by its form, or an age in days. */
  public boolean isIdentifyingValue(Field field, String text) {
    String label = checkedByCell.get(field.name());
    return (label != null && rule.contactKind(label, text) != null)
        || (field.kind() == FieldKind.TEXT && isAge(field) && rule.speaksOfDays(text));
  }

  /** Whether a field leaves without its decimals. */
  public boolean isAge(Field field) {
    return ages.contains(field.name());
  }

  /** Whether a finding must not show this value. */
  public boolean isUnquotable(Field field, String text) {
    return isWithheld(field)
        || birthDates.contains(field.name())
        || birthParts.containsKey(field.name())
        || isFineAge(field)
        || isIdentifyingValue(field, text)
        || (isAge(field) && !IdentifierRule.withoutDecimals(text).equals(text));
  }
}

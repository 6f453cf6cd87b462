package org.dm1bridge.redcap.internal.hub;

import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/** Judges each field by its description, its values, the study file and the field map. */
final class FieldJudge {
  private static final Pattern NO_NAME = Pattern.compile("(unnamed|column|spalte|x)?[_\\d]*");

  private final Project project;
  private final FormBindings bindings;
  private final MappedFields mapped;
  private final MappedBirthDates births;
  private final Study study;
  private final IdentifierRule rule;
  private final FieldVerdicts found;

  FieldJudge(
      Project project,
      FormBindings bindings,
      MappedFields mapped,
      MappedBirthDates births,
      Study study,
      IdentifierRule rule,
      FieldVerdicts found) {
    this.project = project;
    this.bindings = bindings;
    this.mapped = mapped;
    this.births = births;
    this.study = study;
    this.rule = rule;
    this.found = found;
  }

  void judge(
      Field field,
      @Nullable FieldDescription description,
      FieldPatterns patterns,
      ColumnValues values) {
    String name = field.name();
    boolean recordId = field.equals(project.idField());
    boolean typed = ColumnValues.isTyped(field);
    String part = births.partOf(field);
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
    boolean cleared = study.notIdentifiers().contains(name);
    if (part != null && !part.isEmpty()) {
      kind = yearOrMonth ? null : IdentifierKind.DAY_OF_BIRTH;
    } else if (mappedBirth
        || kind == IdentifierKind.BIRTH_DATE
        || ((typed || field.kind().isDate()) && patterns.isBirthDate(field, recordId))) {
      // Alone, notIdentifiers only lifts the flag from a birth date, and its month still leaves.
      kind = cleared && mapped.isConfirmedAsOther(field) ? null : IdentifierKind.BIRTH_DATE;
      if (kind != null) {
        found.birthDates.add(name);
      }
    } else if (mapped.ageUnit(field) != null
        && (kind == null || (kind == IdentifierKind.AGE_IN_DAYS && mapped.isFineAge(field)))) {
      kind = IdentifierKind.AGE;
    }
    // Only the month of a mapped birth date leaves, so the flag that most projects set on it is
    // met.
    boolean exempt = cleared || mappedBirth || yearOrMonth || field.kind() == FieldKind.DESCRIPTIVE;
    boolean written = typed && !field.get(FieldAttribute.CHOICES).contains(":");
    String variable = cleared ? null : mapped.identifyingVariable(field);
    String why = null;
    if (field.kind() == FieldKind.FILE) {
      why = "it is a file";
    } else if (study.identifiers().contains(name)) {
      why = "the study's settings list it";
    } else if (births.isFinerThanMonth(field)) {
      why = "it is the " + part + " of a birth date";
    } else if (variable != null && !mappedBirth) {
      why = "it is mapped to " + variable + ", which holds an identifier";
      if (field.kind().isDate()) {
        found.birthDates.add(name);
      }
    } else if (found.birthDates.contains(name) && !field.kind().isDate() && !mappedBirth) {
      why = "it is a birth date that is not stored as a date";
      noteDoubt(name, suspicion);
    } else if (!exempt && field.is(FieldAttribute.IDENTIFIER)) {
      why = "the dictionary flags it";
      if (suspicions.stream().allMatch(each -> each.kind() == IdentifierKind.AGE)
          && (!written || patterns.why(field, recordId) == null)) {
        found.onlyFlagged.add(name);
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
        found.checkedByCell.put(name, field.plainLabel());
        found.valueDependent.add(name);
      }
    }
    if (mapped.isConfirmedIdentifier(name)) {
      // A person's word holds whatever the values are, but a rule's own reason says more.
      found.onlyFlagged.remove(name);
      found.valueDependent.remove(name);
      found.checkedByCell.remove(name);
      // A calculation gets its reason once its formula has been judged.
      why = why == null && field.kind() != FieldKind.CALC ? FieldVerdicts.BY_MAP : why;
    }
    if (why != null) {
      found.withheld.put(name, why);
      if (kind != null) {
        found.kinds.put(name, kind);
      }
      if (typed
          && (suspicion == null
              ? kind == null
              : !suspicion.isCertain() && kind == IdentifierKind.NAME)) {
        found.unexplained.add(name);
      }
    } else if (kind == IdentifierKind.AGE && !cleared) {
      found.ages.add(name);
      if (mapped.isFineAge(field)) {
        found.fineAges.add(name);
      } else if (values.of(field).hasFractions()) {
        found.exactAges.add(name);
      }
    }
  }

  private void noteDoubt(String name, @Nullable Suspicion suspicion) {
    if (suspicion != null && !suspicion.isCertain()) {
      found.valueDependent.add(name);
    }
  }

  /** Judges a column that no dictionary describes by what little its name says. */
  void judgeUndescribed(String name) {
    // A copy that a merge or a spreadsheet made, such as dob.x, holds what its original does.
    String original = name.substring(0, Math.max(0, name.lastIndexOf('_')));
    boolean birth =
        found.birthDates.contains(original)
            || bindings.isBirthDate(Field.text(original, project.idField().form()));
    boolean cleared = study.notIdentifiers().contains(name);
    if (birth) {
      found.birthDates.add(name);
    }
    if (birth || (found.withheld.containsKey(original) && !cleared)) {
      found.withheld.putIfAbsent(name, "it is a copy of " + original);
      found.kinds.putIfAbsent(name, found.kinds.getOrDefault(original, IdentifierKind.NUMBER));
      found.valueDependent.remove(name);
    } else if (NO_NAME.matcher(name).matches() && !cleared) {
      found.withheld.putIfAbsent(name, "it has no name that says what it holds");
      found.kinds.putIfAbsent(name, IdentifierKind.NUMBER);
      found.valueDependent.remove(name);
    } else if (found.ages.contains(original) && !cleared) {
      found.ages.add(name);
    }
  }
}

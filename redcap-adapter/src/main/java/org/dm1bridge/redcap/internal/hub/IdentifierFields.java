package org.dm1bridge.redcap.internal.hub;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;

/**
 * Which of a project's fields hold direct identifiers, birth dates or ages, and which are worked
 * out from those. Immutable once built.
 */
public final class IdentifierFields {
  private final FieldVerdicts found = new FieldVerdicts();
  private final MappedFields mapped;
  private final MappedBirthDates births;
  private final Project project;
  private final IdentifierRule rule;

  public IdentifierFields(
      Project project,
      FormBindings bindings,
      Set<String> undescribed,
      ColumnValues values,
      Run run) {
    this.project = project;
    mapped = new MappedFields(project, bindings, run);
    births = new MappedBirthDates(project, mapped);
    rule = values.rule();
    FieldJudge fields = new FieldJudge(project, bindings, mapped, births, run.study(), rule, found);
    FormulaJudge formulas = new FormulaJudge(project, mapped, run.study(), rule, found);
    FieldPatterns patterns = new FieldPatterns(run.mappings());
    for (String form : project.forms()) {
      FieldDescriptions.of(project.fieldsOf(form), undescribed)
          .forEach((field, description) -> fields.judge(field, description, patterns, values));
    }
    new TreeSet<>(undescribed).forEach(fields::judgeUndescribed);
    for (ExportColumn box : project.columns()) {
      if (box.role() == ExportColumn.Role.CHECKBOX
          && !isWithheld(box.field())
          && mapped.isIdentifier(box.name())) {
        found.withheld.put(box.name(), FieldVerdicts.BY_MAP);
        formulas.noteWithheld(box);
      }
    }
    formulas.judgeAll();
    // A drafted row mostly repeats the rule, whose own reason says more.
    for (Field field : project.fields()) {
      if (isWithheld(field)
          ? mapped.isConfirmedIdentifier(field.name())
          : mapped.isIdentifier(field.name())) {
        found.withheld.putIfAbsent(field.name(), FieldVerdicts.BY_MAP);
        found.valueDependent.remove(field.name());
      }
    }
    formulas.judgeAll();
    warnOfMapped(run);
  }

  private void warnOfMapped(Run run) {
    for (Field field : project.fields()) {
      if (run.study().identifiers().contains(field.name())) {
        // A person chose to withhold it, and needs no warning of that.
        continue;
      }
      if (isWithheld(field) && mapped.isMeantToLeave(field) && !births.isFinerThanMonth(field)) {
        run.report(
            Finding.warning(
                    "mapped-field-withheld",
                    "The field map gives this field a target, but it is withheld, because "
                        + found.withheld.get(field.name())
                        + ". If it identifies nobody, mark it as no identifier.")
                .in(field.name()));
      } else if (found.birthDates.contains(field.name()) && mapped.isConfirmedAsOther(field)) {
        run.report(
            Finding.warning(
                    "mapped-date-cut",
                    "The field map gives this date a target, but its name or label marks it as a birth date, so it is cut to its month. If it is no birth date, mark it as no identifier.")
                .in(field.name()));
      }
    }
  }

  /** Tells the record of a cell whose value must not turn up anywhere else. */
  public void noteIdentifier(Field field, String text, SubjectRecord record) {
    String name = field.name();
    if (found.birthDates.contains(name)) {
      // Even a birth date that is withheld or misspelt gives away the other dates that equal it.
      rule.noteWithheld(IdentifierKind.BIRTH_DATE, text, record);
    } else if (found.withheld.containsKey(name)
        && (field.kind() == FieldKind.TEXT || field.kind() == FieldKind.INTEGER)) {
      IdentifierKind kind = found.kinds.get(name);
      if (found.unexplained.contains(name) && rule.isPlain(text)) {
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
    return found.withheld;
  }

  /** Whether nothing but the dictionary's flag withholds a field. */
  public boolean isOnlyFlagged(Field field) {
    return found.onlyFlagged.contains(field.name());
  }

  public boolean isWithheld(Field field) {
    return found.withheld.containsKey(field.name());
  }

  /** Whether a column is withheld, with its field or as one box. */
  public boolean isWithheld(ExportColumn column) {
    return isWithheld(column.field()) || found.withheld.containsKey(column.name());
  }

  /** What the field map says of the project's fields. */
  public MappedFields mapped() {
    return mapped;
  }

  /** Whether a cell that is mapped to a birth date was typed so that its day cannot be told. */
  public boolean isUncuttable(Field field, String text) {
    return births.isUncuttable(field, text);
  }

  /** Whether an age's unit, as a choice or as somebody typed it, is finer than a month. */
  public boolean isFineUnit(String unit) {
    return mapped.isFineUnit(unit) || rule.speaksOfDays(unit);
  }

  /** Whether a field is an age in hours, days or weeks, which may leave only as whole years. */
  public boolean isFineAge(Field field) {
    return found.fineAges.contains(field.name());
  }

  /** Whether a field is withheld whichever records are converted. */
  boolean isAlwaysWithheld(Field field) {
    return isWithheld(field) && !found.valueDependent.contains(field.name());
  }

  /**
   * Whether a column's cells may leave in one run and be withheld in the next, or it is a box that
   * is kept back alone. The way back must not take such a cell for blank.
   */
  public boolean dependsOnValues(String column) {
    ExportColumn box = project.column(column);
    return found.valueDependent.contains(column)
        || (box != null
            && box.role() == ExportColumn.Role.CHECKBOX
            && mapped.rowOf(column) != null
            && mapped.keepsBack(box));
  }

  /** Whether one cell of a field that leaves is an identifier by its form, or an age in days. */
  public boolean isIdentifyingValue(Field field, String text) {
    String label = found.checkedByCell.get(field.name());
    return (label != null && rule.contactKind(label, text) != null)
        || (field.kind() == FieldKind.TEXT && isAge(field) && rule.speaksOfDays(text));
  }

  /** Whether a field is taken for a birth date, of which at most the month leaves. */
  public boolean isBirthDate(Field field) {
    return found.birthDates.contains(field.name());
  }

  /** Whether a field leaves without its decimals. */
  public boolean isAge(Field field) {
    return found.ages.contains(field.name());
  }

  /** Whether a finding must not show this value. */
  public boolean isUnquotable(Field field, String text) {
    return isWithheld(field)
        || found.birthDates.contains(field.name())
        || births.partOf(field) != null
        || isFineAge(field)
        || isIdentifyingValue(field, text)
        || (isAge(field) && !IdentifierRule.withoutDecimals(text).equals(text));
  }
}

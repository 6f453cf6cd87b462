package org.dm1bridge.redcap.internal.hub;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.privacy.AgeUnits;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * What the field map says of a project's fields, as far as privacy and consent go. A name is a
 * field's, or the column of one box. A mapping table for a field wins over the map. Immutable.
 */
public final class MappedFields {
  private static final Set<String> DATE_PARTS = Set.of("year", "month", "day", "time");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}(\\.\\d{1,20})?");

  private final Project project;
  private final FormBindings bindings;
  private final FieldMap map;
  private final Study study;
  private final AgeUnits ageUnits;
  private final boolean hasAges;

  /** The names of the SDTM variables that hold an identifier. */
  private final List<Pattern> identifying;

  public MappedFields(Project project, FormBindings bindings, Run run) {
    this.project = project;
    this.bindings = bindings;
    map = run.fieldMap();
    study = run.study();
    hasAges =
        map.rows().stream()
            .flatMap(row -> row.variables().stream())
            .anyMatch(one -> one.name().equals("AGE"));
    ageUnits = new AgeUnits(run.mappings());
    identifying =
        map.isEmpty()
            ? List.of()
            : run.mappings().rows("cdisc/lookup/identifiers.csv").stream()
                .filter(row -> !row.get("name").isEmpty())
                .map(MappedFields::compile)
                .toList();
  }

  /** The row that applies to a field or box, or null. */
  public @Nullable FieldMapping rowOf(String name) {
    FieldMapping row = map.rowOf(name);
    Field field = row == null ? null : fieldOf(name);
    return field == null
            || bindings.isPlaced(field)
            || bindings.isMappedAnswer(field)
            || !bindings.consentPaths(name).isEmpty()
        ? null
        : row;
  }

  /** The row of a box, or else that of the column's field, or null. */
  public @Nullable FieldMapping rowOf(ExportColumn column) {
    FieldMapping own = rowOf(column.name());
    return (own != null && !own.targets().isEmpty()) || column.role() != ExportColumn.Role.CHECKBOX
        ? own
        : rowOf(column.field().name());
  }

  /** The field of this name, or the checkbox that has this column, or null. */
  public @Nullable Field fieldOf(String name) {
    ExportColumn column = project.column(name);
    return column != null ? column.field() : project.field(name);
  }

  public boolean has(String name, FieldTarget target) {
    FieldMapping row = rowOf(name);
    return row != null && row.targets().contains(target);
  }

  /** A person's word that a field identifies counts even where a table places the field. */
  boolean isIdentifier(String name) {
    FieldMapping row = map.rowOf(name);
    return row != null
        && row.targets().contains(Role.IDENTIFIER)
        && (row.basis() == Basis.CONFIRMED
            || (rowOf(name) != null && !study.notIdentifiers().contains(name)));
  }

  boolean isConfirmedIdentifier(String name) {
    FieldMapping row = map.rowOf(name);
    return row != null && row.basis() == Basis.CONFIRMED && isIdentifier(name);
  }

  /** Whether a column is left out by choice, alone or with its whole checkbox. */
  public boolean isOmitted(ExportColumn column) {
    return !map.isEmpty()
        && (has(column.name(), Role.OMIT) || has(column.field().name(), Role.OMIT));
  }

  /** Whether the map keeps a column from leaving, as an identifier or by choice. */
  public boolean keepsBack(ExportColumn column) {
    return isOmitted(column) || isIdentifier(column.name()) || isIdentifier(column.field().name());
  }

  /** Whether the map gives the field, or one of its boxes, any target. */
  boolean hasTarget(Field field) {
    return namesOf(field).stream()
        .map(this::rowOf)
        .anyMatch(row -> row != null && !row.targets().isEmpty());
  }

  /** Whether the field or one of its boxes has a target that would carry its value out. */
  boolean isMeantToLeave(Field field) {
    return namesOf(field).stream()
        .map(this::rowOf)
        .anyMatch(
            row ->
                row != null
                    && !row.targets().contains(Role.IDENTIFIER)
                    && !row.targets().contains(Role.OMIT)
                    && (!row.variables().isEmpty()
                        || row.targets().contains(Role.ENROLMENT_DATE)
                        || row.targets().contains(Role.VISIT_DATE)));
  }

  /** Whether a person has given the field a target that carries it out, and is no birth date. */
  boolean isConfirmedAsOther(Field field) {
    FieldMapping row = rowOf(field.name());
    return row != null
        && row.basis() == Basis.CONFIRMED
        && birthPart(field) == null
        && isMeantToLeave(field);
  }

  private static List<String> namesOf(Field field) {
    List<String> names = new ArrayList<>(List.of(field.name()));
    if (field.kind() == FieldKind.CHECKBOX) {
      field.choices().keySet().forEach(code -> names.add(field.checkboxColumn(code)));
    }
    return names;
  }

  private @Nullable FieldMapping rowWith(Field field, String variable) {
    FieldMapping row = rowOf(field.name());
    return row != null && row.variables().stream().anyMatch(one -> one.name().equals(variable))
        ? row
        : null;
  }

  /**
   * Which part of a birth date the field is: year, month, day or time, or "" for the whole.
   *
   * @return null if it is mapped to no birth date
   */
  @Nullable String birthPart(Field field) {
    FieldMapping row = rowWith(field, "BRTHDTC");
    if (row == null) {
      return null;
    }
    String unit = row.unit().toLowerCase(Locale.ROOT);
    return DATE_PARTS.contains(unit) && !field.kind().isDate() ? unit : "";
  }

  /** The unit of a field that is mapped to an age, which may be "", or null for any other field. */
  public @Nullable String ageUnit(Field field) {
    FieldMapping row = rowWith(field, "AGE");
    return row == null ? null : row.unit();
  }

  /** Whether any field is mapped to an age. */
  public boolean hasAges() {
    return hasAges;
  }

  /** Whether the field is mapped to an age in a unit that is finer than a month. */
  public boolean isFineAge(Field field) {
    String unit = ageUnit(field);
    return unit != null && isFineUnit(unit);
  }

  boolean isFineUnit(String unit) {
    return ageUnits.coarsen(BigDecimal.ONE, unit) != null;
  }

  /** The whole years of an age in the field's fine unit, or null if the text is no number. */
  public @Nullable String wholeYears(Field field, String age) {
    String unit = ageUnit(field);
    AgeUnits.WholeAge whole =
        unit != null && NUMBER.matcher(age).matches()
            ? ageUnits.coarsen(new BigDecimal(age), unit)
            : null;
    return whole == null ? null : whole.number().toPlainString();
  }

  /** The term or label of a cell that is mapped to an age's unit, or null for any other. */
  public @Nullable String ageUnitIn(Field field, String cell) {
    FieldMapping row = rowWith(field, "AGEU");
    return row == null
        ? null
        : row.choices().getOrDefault(cell, Field.plain(field.choices().getOrDefault(cell, cell)));
  }

  /** The variable among a field's targets that holds an identifier, such as INVNAM, or null. */
  @Nullable String identifyingVariable(Field field) {
    return namesOf(field).stream()
        .map(this::rowOf)
        .filter(Objects::nonNull)
        .flatMap(row -> row.variables().stream())
        .map(FieldTarget.Variable::name)
        .filter(name -> identifying.stream().anyMatch(pattern -> pattern.matcher(name).matches()))
        .findFirst()
        .orElse(null);
  }

  private static Pattern compile(TableRow row) {
    try {
      return Pattern.compile(row.get("name"), Pattern.CASE_INSENSITIVE);
    } catch (PatternSyntaxException e) {
      throw row.mistake("name", e.getDescription() + ".");
    }
  }
}

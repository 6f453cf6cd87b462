package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.core.tabular.route.Route;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The way back: reads a resource as its domain's row, and turns the variables into the form's
 * cells.
 */
final class MappedRowReader {
  /**
   * After a column's name in source-cell: its variable was filled without it, with the value of
   * this checksum.
   */
  static final String STOOD_IN = "!";

  private static final String OTHER_MEANING = "its REDCap field means something else";
  private static final Finding DOES_NOT_FIT =
      Finding.warning(
          "edit-does-not-fit",
          "This resource now has a code, unit or status that its REDCap field cannot express, so its cells are left blank. Undo that edit, or convert the value.");
  private static final Finding NO_CHOICE =
      Finding.warning(
          "not-importable",
          "None of the REDCap field's choices has this meaning, so the cell is left blank.");

  private MappedRowReader() {}

  static Map<String, TargetCell> read(
      RowTemplate template,
      Resource resource,
      RowOrigin origin,
      SubjectRecord record,
      Study study) {
    Route route =
        template.domain().table().routes().stream()
            .filter(
                one ->
                    one.slot().name().equals(origin.tableSlot())
                        && one.slot().type().equals(resource.fhirType()))
            .findFirst()
            .orElse(null);
    SdtmRow row =
        route == null ? null : SdtmRow.read(template.domain(), route, resource, record, study);
    if (row == null || !fits(template, row)) {
      record.ledger().explain(resource, resource, OTHER_MEANING);
      record.report(DOES_NOT_FIT.in(origin.table()), resource, null);
      return Map.of();
    }
    List<VariableSource> sources =
        resource instanceof Patient
            ? demographicSources(template, origin, resource)
            : template.sources();
    return cells(template, sources, row, finding -> record.report(finding, resource, null));
  }

  /** The cells that a row's variables give these sources. */
  static Map<String, TargetCell> cells(
      RowTemplate template, List<VariableSource> sources, SdtmRow row, Consumer<Finding> findings) {
    Map<String, String> spellings = CellSpellings.on(row.resource());
    Map<String, TargetCell> cells = new LinkedHashMap<>();
    for (VariableSource source : sources) {
      String text = row.stated(source.shownIn());
      if (!text.isEmpty()
          && SourceOverride.checksum(text)
              .equals(spellings.get(source.claim().column() + STOOD_IN))) {
        continue;
      }
      TargetCell found =
          Objects.requireNonNullElse(
              row.statedCell(source.shownIn()), new TargetCell("", row.resource(), null, ""));
      Element home = Objects.requireNonNullElse(found.source(), row.resource().getIdElement());
      Map<String, String> back = asSpelt(source, row, spellings);
      if (back == null) {
        // A blank field stands for the map's own unit.
        if (!text.equals(template.constants().get(source.claim().name()))) {
          findings.accept(
              NO_CHOICE.in(source.claim().column()).quoting(source.claim().isDate() ? null : text));
        }
        continue;
      }
      back.forEach(
          (column, cell) -> {
            if (!cell.isEmpty()) {
              cells.put(column, new TargetCell(cell, row.resource(), home, found.path()));
            }
          });
    }
    return cells;
  }

  /** The source's own cells while they still give the row's value, and else the plain ones. */
  static @Nullable Map<String, String> asSpelt(
      VariableSource source, SdtmRow row, Map<String, String> spellings) {
    Map<String, String> plain = source.back(row::stated);
    if (Collections.disjoint(spellings.keySet(), source.columns())) {
      return plain;
    }
    Map<String, String> spelt = new HashMap<>(plain == null ? Map.of() : plain);
    source.columns().stream()
        .filter(spellings::containsKey)
        .forEach(column -> spelt.put(column, spellings.get(column)));
    try {
      VariableSource.Value value = source.forward(column -> spelt.getOrDefault(column, ""));
      Term term = value == null ? Term.of("") : value.term();
      return term.isIn(row::stated, source.shownIn()) ? spelt : plain;
    } catch (InvalidValueException speltForAnotherMap) {
      return plain;
    }
  }

  /**
   * Those that this instance filled; and for the form's first instance, those that nothing filled.
   */
  private static List<VariableSource> demographicSources(
      RowTemplate template, RowOrigin origin, Resource patient) {
    List<RowOrigin> origins =
        RowOrigin.allOf(patient).stream()
            .filter(one -> one.domain().equals(origin.domain()))
            .toList();
    Set<String> own = Set.copyOf(List.of(origin.mapRow().split(",", -1)));
    Set<String> filled =
        origins.stream()
            .flatMap(one -> Stream.of(one.mapRow().split(",", -1)))
            .collect(Collectors.toSet());
    return template.own().stream()
        .filter(
            source ->
                own.contains(RowOrigin.keyOf(source.claim().column()))
                    || (origins.size() == 1 && isNew(source, template, filled)))
        .toList();
  }

  /** Whether only an edit in FHIR can have given the Patient this variable. */
  private static boolean isNew(VariableSource source, RowTemplate template, Set<String> filled) {
    Claim claim = source.claim();
    return List.of("SEX", "BRTHDTC", "DTHDTC", "RACE", "ETHNIC").contains(claim.name())
        && template.own().stream()
                .filter(other -> other.claim().name().equals(claim.name()))
                .count()
            == 1
        && !filled.contains(RowOrigin.keyOf(claim.column()));
  }

  /**
   * Whether the row is about the template's topic, in its unit, and says nothing that no field can.
   */
  static boolean fits(RowTemplate template, SdtmRow row) {
    Set<String> given =
        template.sources().stream().map(VariableSource::shownIn).collect(Collectors.toSet());
    for (Map.Entry<String, String> constant : template.constants().entrySet()) {
      String name = constant.getKey();
      String text = row.stated(name);
      // Case can change a unit's meaning.
      boolean same =
          name.endsWith("U")
              ? text.equals(constant.getValue())
              : text.equalsIgnoreCase(constant.getValue());
      if (!same
          && !text.isEmpty()
          && !given.contains(name)
          && !name.equals(template.name("TEST"))) {
        return false;
      }
    }
    Topic topic = template.topic();
    boolean ownTest =
        template.domain().isFindings()
            && !template.constants().containsKey(template.domain().topic());
    if (ownTest && topic != null && !topic.name().equalsIgnoreCase(row.stated("--TEST"))) {
      return false;
    }
    return given.contains(template.name("OCCUR"))
        || List.of("", "Y").contains(row.stated("--OCCUR"));
  }
}

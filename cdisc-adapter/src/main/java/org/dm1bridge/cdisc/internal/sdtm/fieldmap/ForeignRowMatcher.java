package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Resource;

/**
 * Finds the forms that could hold rows which came from SDTM or from other systems' FHIR.
 * Thread-safe.
 */
final class ForeignRowMatcher {
  /** A table sets this working column on a row that a form would misread, such as a dispense. */
  private static final String NO_FORM = "_NOFORM";

  private record FormRow(String form, RowTemplate template) {}

  private final Map<String, List<FormRow>> byDomain = new LinkedHashMap<>();
  private final Tabulator tabulator;

  ForeignRowMatcher(Map<String, List<RowTemplate>> byForm, Tabulator tabulator) {
    this.tabulator = tabulator;
    byForm.forEach(
        (form, templates) ->
            templates.forEach(
                template ->
                    byDomain
                        .computeIfAbsent(template.domain().name(), name -> new ArrayList<>())
                        .add(new FormRow(form, template))));
    // A field for just this test or term is better than one for any.
    byDomain
        .values()
        .forEach(rows -> rows.sort(Comparator.comparing(row -> row.template().topic() == null)));
  }

  List<MappedForms.ForeignRow> match(SubjectRecord record, Predicate<Resource> isForeign) {
    if (record.resources().stream().noneMatch(isForeign)) {
      return List.of();
    }
    SubjectRows subject = tabulator.rows(record, Map.of());
    List<MappedForms.ForeignRow> found = new ArrayList<>();
    byDomain.forEach(
        (domain, formRows) ->
            subject.in(domain).stream()
                .filter(
                    row ->
                        isForeign.test(row.resource())
                            && !(row.resource() instanceof Consent)
                            && !row.has(NO_FORM))
                .sorted(
                    Comparator.comparing(
                        row -> row.get(row.domain().isFindings() ? "--DTC" : "--STDTC")))
                .map(
                    row ->
                        new MappedForms.ForeignRow(
                            row.resource(), visitOf(row, subject), places(row, formRows)))
                .filter(row -> !row.places().isEmpty())
                .forEach(found::add));
    return found;
  }

  private static String visitOf(SdtmRow row, SubjectRows subject) {
    return subject.visitLabels().getOrDefault(row.get("VISITNUM"), row.get("VISIT"));
  }

  private static List<MappedForms.Place> places(SdtmRow row, List<FormRow> formRows) {
    List<MappedForms.Place> places = new ArrayList<>();
    for (FormRow formRow : formRows) {
      RowTemplate template = formRow.template();
      if (!MappedRowReader.fits(template, row) || !meetsConstants(template, row)) {
        continue;
      }
      List<Finding> findings = new ArrayList<>();
      Map<String, TargetCell> cells =
          new LinkedHashMap<>(MappedRowReader.cells(template, template.own(), row, findings::add));
      if (holdsEssentials(template, row, cells)) {
        cells.putAll(MappedRowReader.cells(template, template.shared(), row, findings::add));
        Set<String> shared =
            template.shared().stream()
                .flatMap(source -> source.columns().stream())
                .collect(Collectors.toSet());
        places.add(
            new MappedForms.Place(
                formRow.form(), template.domain() + " " + template.key(), cells, shared, findings));
      }
    }
    return places;
  }

  /**
   * A field that is for one specimen or unit takes no result that does not name it, and one for any
   * takes no urine test for blood.
   */
  private static boolean meetsConstants(RowTemplate template, SdtmRow row) {
    Set<String> given =
        template.sources().stream().map(VariableSource::shownIn).collect(Collectors.toSet());
    for (String suffix : List.of("ORRESU", "DOSU", "SPEC", "LAT", "POS")) {
      String name = template.name(suffix);
      boolean measured = !suffix.endsWith("U") || row.has("--ORRES") || row.has("--DOSE");
      boolean fixed = template.constants().containsKey(name);
      if (!given.contains(name)
          && measured
          && (fixed ? !row.has(name) : suffix.endsWith("U") && row.has(name))) {
        return false;
      }
    }
    String specimen = template.name("SPEC");
    return given.contains(specimen)
        || template.constants().containsKey(specimen)
        || template.constants().containsKey(template.name("LOINC"))
        || !row.has(specimen)
        || Stream.of("BLOOD", "SERUM", "PLASMA").anyMatch(row.get(specimen)::contains);
  }

  /** Whether the cells say what the row is about, and its result if it has one. */
  private static boolean holdsEssentials(
      RowTemplate template, SdtmRow row, Map<String, TargetCell> cells) {
    for (VariableSource source : template.own()) {
      Claim claim = source.claim();
      boolean essential =
          ((claim.isTopic() || claim.is("DECOD"))
                  && template.topic() == null
                  && source.equals(template.own().get(0)))
              || (claim.is("OCCUR") && row.has("--OCCUR") && !row.get("--OCCUR").equals("Y"))
              || (claim.is("ORRES") && row.has("--ORRES"))
              || (claim.is("ORRESU")
                  && row.has("--ORRESU")
                  && !row.get("--ORRESU").equals(template.constants().get(claim.name())));
      if (essential && Collections.disjoint(source.columns(), cells.keySet())) {
        return false;
      }
    }
    return !cells.isEmpty();
  }
}

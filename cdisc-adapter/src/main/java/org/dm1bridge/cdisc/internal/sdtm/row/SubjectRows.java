package org.dm1bridge.cdisc.internal.sdtm.row;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.route.RoutedRows;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** One subject's rows in every domain. */
public final class SubjectRows extends RoutedRows<SdtmRow> {
  /** On a Patient: their rows were read from CDASH, so what SDTM derives is yet to be derived. */
  public static final String COLLECTED = Fhir.extension("read-from-cdash");

  /** The answer to a form's selector, which has no row. */
  public record Selection(
      RowOrigin origin, String field, QuestionnaireResponse response, Type answer) {}

  private static final List<String> DATES = List.of("--DTC", "--STDTC", "--ENDTC");

  private final Map<String, String> visitLabels = new HashMap<>();
  private final Set<Finding> reported = new HashSet<>();
  private final List<Selection> selections = new ArrayList<>(0);
  private final @Nullable Map<Resource, SourceOverride.Cells> inputs;
  private @Nullable String latest;

  /**
   * Starts without rows.
   *
   * @param inputs while SDTM input is read, the cells that each resource was made from; else null
   */
  public SubjectRows(
      SubjectRecord record, Study study, @Nullable Map<Resource, SourceOverride.Cells> inputs) {
    super(record, study);
    this.inputs = inputs;
  }

  /** Whether the rows are only compared with the input's, so that nothing is reported. */
  boolean isComparison() {
    return inputs != null;
  }

  SourceOverride.@Nullable Cells inputOf(Resource resource) {
    return inputs == null ? null : inputs.get(resource);
  }

  /** Whether SDTM input gave the row, so that its visit and its flags are the source's own. */
  public boolean isTabulated(SdtmRow row) {
    return row.isImported() && Fhir.find(record().patient(), COLLECTED) == null;
  }

  /**
   * Whether SDTM input gave the subject's row in DM. A Patient has no origin, so its overrides and
   * the other rows tell.
   */
  public boolean isTabulated() {
    SdtmRow own = of(record().patient());
    boolean read =
        inputOf(record().patient()) != null
            || (own != null && own.hasOverridesOfInput())
            || Iterables.any(all(), SdtmRow::isImported);
    return read && Fhir.find(record().patient(), COLLECTED) == null;
  }

  /** The latest date of any of the subject's own records, or "". */
  public String latestDate() {
    if (latest == null) {
      String found = demographic("RFSTDTC");
      for (SdtmRow row : all()) {
        for (String variable : DATES) {
          String date = row.get(variable);
          if (date.compareTo(found) > 0
              && !PartialDates.knownPart(date).isEmpty()
              && date.indexOf('/') < 0) {
            found = date;
          }
        }
      }
      latest = found;
    }
    return latest;
  }

  public List<Selection> selections() {
    return selections;
  }

  /** A variable of the subject's row in DM. */
  public String demographic(String variable) {
    SdtmRow row = of(record().patient());
    return row == null ? "" : row.get(variable);
  }

  /**
   * By VISITNUM, this subject's labels for the visits whose names wait until all subjects are seen.
   */
  public Map<String, String> visitLabels() {
    return visitLabels;
  }

  /**
   * Reports a finding about a variable, once for the subject, at the place that its value came
   * from.
   */
  public void report(Finding finding, SdtmRow row, String variable) {
    Variable known = row.domain().variable(variable);
    Finding placed = finding.in(known == null ? variable : known.name());
    if (!isComparison() && reported.add(placed)) {
      TargetCell cell = row.cell(variable);
      if ((cell == null || cell.source() == null)
          && row.resource() instanceof QuestionnaireResponse) {
        // Each of a form's answers has a row, for which its result stands.
        cell = row.cell("--ORRES");
      }
      record()
          .report(
              placed,
              cell == null ? row.resource() : cell.resource(),
              cell == null ? null : cell.source());
    }
  }

  @Override
  public void explain(Resource resource, String why) {
    if (!isComparison()) {
      super.explain(resource, why);
    }
  }
}

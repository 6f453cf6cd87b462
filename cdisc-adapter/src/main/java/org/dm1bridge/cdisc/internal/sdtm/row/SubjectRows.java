package org.dm1bridge.cdisc.internal.sdtm.row;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** One subject's rows in every domain. */
public final class SubjectRows {
  private static final List<String> DATES = List.of("--DTC", "--STDTC", "--ENDTC");

  private final SubjectRecord record;
  private final Study study;
  private final Map<String, List<SdtmRow>> byDomain = new HashMap<>();
  private final IdentityHashMap<Resource, SdtmRow> byResource = new IdentityHashMap<>();
  private final Map<String, String> visitLabels = new HashMap<>();
  private final Set<Finding> reported = new HashSet<>();
  private final boolean quiet;
  private @Nullable String latest;

  /** With {@code quiet}, the rows serve a comparison only, and nothing is reported. */
  SubjectRows(SubjectRecord record, Study study, boolean quiet) {
    this.record = record;
    this.study = study;
    this.quiet = quiet;
  }

  public SubjectRecord record() {
    return record;
  }

  public Study study() {
    return study;
  }

  /** The rows of a domain, as a list that may be changed. */
  public List<SdtmRow> in(String domain) {
    return byDomain.computeIfAbsent(domain, name -> new ArrayList<>());
  }

  /** The latest date of any of the subject's own records, or "". */
  public String latestDate() {
    if (latest == null) {
      String found = demographic("RFSTDTC");
      for (List<SdtmRow> rows : byDomain.values()) {
        for (SdtmRow row : rows) {
          for (String variable : DATES) {
            String date = row.get(variable);
            found =
                date.compareTo(found) > 0
                        && !PartialDates.knownPart(date).isEmpty()
                        && date.indexOf('/') < 0
                    ? date
                    : found;
          }
        }
      }
      latest = found;
    }
    return latest;
  }

  /** The first row that is a resource's own, or null. */
  public @Nullable SdtmRow of(@Nullable Resource resource) {
    return byResource.get(resource);
  }

  /** A variable of the subject's row in DM. */
  public String demographic(String variable) {
    SdtmRow row = of(record.patient());
    return row == null ? "" : row.get(variable);
  }

  /** Adds a resource's own row. */
  void add(SdtmRow row) {
    in(row.domain().name()).add(row);
    byResource.putIfAbsent(row.resource(), row);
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
    if (!quiet && reported.add(placed)) {
      TargetCell cell = row.cell(variable);
      record.report(
          placed,
          cell == null ? row.resource() : cell.resource(),
          cell == null ? null : cell.source());
    }
  }

  /** Gives the reason for which the values in a resource have no row. */
  void explain(Resource resource, String why) {
    if (!quiet) {
      Elements.walk(
          resource,
          element -> {
            if (element.isPrimitive() || element instanceof Resource) {
              record.ledger().explain(resource, element, why);
            }
          });
    }
  }
}

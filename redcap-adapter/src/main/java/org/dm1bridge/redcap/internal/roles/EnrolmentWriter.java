package org.dm1bridge.redcap.internal.roles;

import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.tabular.SourceCell;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DateType;

/** Gives a Patient the earliest of its enrolment dates. The others stay ordinary answers. */
public final class EnrolmentWriter {
  private static final Finding NO_DATE =
      Finding.warning(
          "enrolment-date-unreadable",
          "This field is mapped to the date of enrolment, but its value is no date, so it stays an ordinary answer. Write it as YYYY-MM-DD.");

  private record Candidate(RoleCell cell, String text, SourceValue value, String day) {}

  private EnrolmentWriter() {}

  /** Writes the date, and adds its value to those that need no other home. */
  public static void write(
      RoleRules rules,
      List<RoleCell> cells,
      ZoneId site,
      SubjectRecord record,
      Set<SourceValue> taken) {
    Candidate first = null;
    for (RoleCell cell : cells) {
      SourceCell usable = rules.enrolment().contains(cell.column()) ? cell.usable() : null;
      SourceValue value = usable == null ? null : usable.value();
      if (usable == null || value == null) {
        continue;
      }
      DateTimeType time = Times.parse(usable.text(), site);
      if (time == null) {
        record.report(value.locate(NO_DATE));
      } else if (first == null || Times.siteDate(time, site).compareTo(first.day()) < 0) {
        first = new Candidate(cell, usable.text(), value, Times.siteDate(time, site));
      }
    }
    if (first == null) {
      return;
    }
    DateType date = new DateType(first.day());
    record.patient().addExtension(Fhir.ENROLMENT_DATE, date);
    String path = "extension('enrolment-date').value";
    record.ledger().place(first.value(), Fate.MAPPED, record.patient(), date, path);
    RoleCell cell = first.cell();
    // The extension has no room for a time of day, so such a cell stays an answer as well.
    boolean whole = first.text().equals(first.day());
    String column = cell.column().name();
    record
        .patient()
        .addExtension(
            new SourceAnswer(
                    cell.form().name(),
                    column,
                    whole ? SourceAnswer.DATE : SourceAnswer.DAY,
                    "",
                    "")
                .toExtension());
    if (whole && !rules.goesOn(cell.column())) {
      taken.add(first.value());
    }
  }
}

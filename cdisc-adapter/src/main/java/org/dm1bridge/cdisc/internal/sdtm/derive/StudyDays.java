package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.time.LocalDate;
import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;

/** --DY, --STDY and --ENDY. */
public final class StudyDays implements Derivation {
  StudyDays() {}

  @Override
  public void apply(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    LocalDate reference = IsoDates.day(subject.demographic("RFSTDTC"));
    if (reference == null) {
      return;
    }
    for (Variable column : domain.derivedBy("study-day")) {
      String date = dateOf(column);
      for (SdtmRow row : rows) {
        LocalDate day = IsoDates.day(row.get(date));
        if (day != null) {
          row.fill(column.name(), of(day, reference));
        }
      }
    }
  }

  @Override
  public String inputs(SdtmRow row, Variable column) {
    return row.get(dateOf(column));
  }

  /** The study day of a date, or "" unless both dates are complete. */
  public static String of(String date, String reference) {
    LocalDate day = IsoDates.day(date);
    LocalDate first = IsoDates.day(reference);
    return day == null || first == null ? "" : of(day, first);
  }

  private static String of(LocalDate day, LocalDate reference) {
    long days = day.toEpochDay() - reference.toEpochDay();
    return Long.toString(days < 0 ? days : days + 1);
  }

  private static String dateOf(Variable column) {
    return column.name().substring(0, Math.max(0, column.name().length() - "DY".length())) + "DTC";
  }
}

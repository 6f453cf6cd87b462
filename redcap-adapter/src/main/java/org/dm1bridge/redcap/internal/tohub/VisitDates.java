package org.dm1bridge.redcap.internal.tohub;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.VisitDateCell;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.tohub.RecordScreener.FilledForm;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Period;
import org.jspecify.annotations.Nullable;

/** Dates visits by the fields that a field map gives the target visit-date. Thread-safe. */
final class VisitDates {
  private static final Set<String> PARTS = Set.of("year", "month", "day", "time");
  private static final Set<FieldTarget> DATE_ROLES =
      Set.of(FieldTarget.Role.VISIT_DATE, FieldTarget.Role.ENROLMENT_DATE);
  private static final int DAY_LENGTH = "0000-00-00".length();
  private static final Finding NO_DATE =
      Finding.warning(
          "visit-date-unreadable",
          "The field map says that this field dates a visit, but its value is no date of the form YYYY-MM-DD, so it does not. Mend the value, or give the field a date validation in REDCap.");

  /**
   * A date that a form gives its visit.
   *
   * @param text in site time
   * @param cell null for a date in parts, whose cells stay with their form
   */
  record FormDate(FormInstance form, String text, @Nullable FormCell cell) {
    /** The calendar day, or what is known of it. */
    String day() {
      return text.substring(0, Math.min(text.length(), DAY_LENGTH));
    }
  }

  private final Map<String, FieldMapping> fields = new HashMap<>();

  /** The fields that a mapping table or another target needs too. */
  private final Set<String> shared = new HashSet<>();

  private final ZoneId site;

  VisitDates(FieldMap map, FormTables tables, ZoneId site) {
    this.site = site;
    map.rows().stream()
        .filter(row -> row.targets().contains(FieldTarget.Role.VISIT_DATE))
        .forEach(row -> fields.put(row.field(), row));
    fields.forEach(
        (field, row) -> {
          if (tables.knows(field) || !DATE_ROLES.containsAll(row.targets())) {
            shared.add(field);
          }
        });
  }

  /** A form's dates. A cell that nothing else needs is taken out of the form. */
  List<FormDate> take(FilledForm filled, SubjectRecord record) {
    if (fields.isEmpty()) {
      return List.of();
    }
    List<FormDate> dates = new ArrayList<>();
    Map<String, FormCell> parts = new HashMap<>();
    for (FormCell cell : List.copyOf(filled.usable())) {
      FieldMapping row = cell.missing() ? null : fields.get(cell.name());
      String part = row == null ? "" : row.unit().toLowerCase(Locale.ROOT);
      if (PARTS.contains(part)) {
        parts.put(part, cell);
      } else if (row != null && isDate(cell.text(), cell, record)) {
        dates.add(new FormDate(filled.form(), cell.text().replace(' ', 'T'), cell));
        if (!shared.contains(cell.name())) {
          filled.usable().remove(cell);
          filled.visitDates().add(cell);
        }
      }
    }
    FormCell year = parts.get("year");
    if (year != null && isDate(joined(year, parts), year, record)) {
      dates.add(new FormDate(filled.form(), joined(year, parts), null));
    }
    return dates;
  }

  private boolean isDate(String text, FormCell cell, SubjectRecord record) {
    if (Times.parse(text, site) == null) {
      record.report(cell.value().locate(NO_DATE));
      return false;
    }
    return true;
  }

  private static String joined(FormCell year, Map<String, FormCell> parts) {
    StringBuilder date = new StringBuilder(year.text());
    for (String name : List.of("month", "day")) {
      FormCell part = parts.get(name);
      if (part == null) {
        break;
      }
      date.append(part.text().length() == 1 ? "-0" : "-").append(part.text());
    }
    return date.toString();
  }

  /** Makes the first and last of its dates a visit's period, and notes where each cell is. */
  void apply(Encounter visit, List<FormDate> dates, SubjectRecord record) {
    // A date that is known in part bounds the visit only if none is known in full.
    List<FormDate> whole =
        dates.stream().filter(date -> date.text().length() >= DAY_LENGTH).toList();
    List<FormDate> sorted = new ArrayList<>(whole.isEmpty() ? dates : whole);
    sorted.sort(Comparator.comparing(FormDate::text));
    String first = sorted.get(0).text();
    String last = sorted.get(sorted.size() - 1).text();
    Period period = new Period().setStartElement(parse(first)).setEndElement(parse(last));
    visit.setPeriod(period).setStatus(Encounter.EncounterStatus.FINISHED);
    for (FormDate date : dates) {
      FormCell cell = date.cell();
      if (cell == null) {
        continue;
      }
      VisitDateCell home =
          date.text().equals(first)
              ? new VisitDateCell(
                  date.form(), cell.name(), period.getStartElement(), VisitDateCell.START)
              : date.text().equals(last)
                  ? new VisitDateCell(
                      date.form(), cell.name(), period.getEndElement(), VisitDateCell.END)
                  : new VisitDateCell(
                      date.form(), cell.name(), parse(date.text()), VisitDateCell.BETWEEN);
      visit.addExtension(home.toExtension());
      record.ledger().place(cell.value(), Fate.MAPPED, visit, home.date(), home.path());
    }
  }

  private DateTimeType parse(String text) {
    return Objects.requireNonNull(Times.parse(text, site));
  }
}

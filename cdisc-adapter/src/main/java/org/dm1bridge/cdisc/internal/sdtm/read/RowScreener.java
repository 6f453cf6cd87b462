package org.dm1bridge.cdisc.internal.sdtm.read;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.cdash.CollectedTerms;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.StudyIdentifiers;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.jspecify.annotations.Nullable;

/**
 * Takes what is invalid or identifying out of a subject's rows, before any of it reaches the hub.
 * Thread-safe.
 */
final class RowScreener {
  private static final int MONTH_LENGTH = 7;
  private static final int HELD_DIGITS = 15;
  private static final String IDENTIFIER = "a direct identifier";
  static final List<String> RESULTS = List.of("ORRES", "STRESC", "STRESN", "VAL");
  private static final String BIRTH_DATE = "a birth date is cut to its month";
  private static final String STUDY_DAY = "it would give a birth date away";
  private static final Finding INVALID_DATE =
      Finding.error(
          "invalid-date",
          "This is not a real date in ISO 8601. Write it as YYYY-MM-DD, and leave off what is unknown.");
  private static final Finding INVALID_NUMBER =
      Finding.error(
          "invalid-number",
          "This variable is numeric, and this is not a number. Write digits, with a point for decimals.");

  private static final Finding INVALID_COLLECTED_DATE =
      Finding.error(
          "invalid-date",
          "This is not a real date and time. Write the date as DD-MMM-YYYY, as in 05-MAR-2024, with UN or UNK for what is unknown, and the time as 14:30.");
  private static final Finding INVALID_OCCURRENCE =
      Finding.error(
          "invalid-occurrence",
          "This does not say whether it occurred, so the row is rejected. Write Y or N.");

  /** The codelists whose words are read in SDTM too, since a resource's meaning hangs on them. */
  private static final Set<String> DECISIVE = Set.of("NY", "SEX", "AESEV");

  private static final Set<String> ANSWERS = Set.of("", "Y", "N", "U", "NA");

  private final IdentifyingVariables identifying;
  private final StudyIdentifiers studyIdentifiers;
  private final TextScreener texts;
  private final Map<String, Set<String>> birthDates = new HashMap<>();

  private final Finding invalidDate;

  RowScreener(DomainTables domains, boolean collected, Run run) {
    invalidDate = collected ? INVALID_COLLECTED_DATE : INVALID_DATE;
    IdentifierRule rule = new IdentifierRule(run.mappings());
    identifying = new IdentifyingVariables(rule, run);
    studyIdentifiers = new StudyIdentifiers(rule, run.mappings());
    texts = new TextScreener(studyIdentifiers, run);
    for (Domain domain : domains.all()) {
      birthDates.put(
          domain.name(),
          domain.table().mapping().rows().stream()
              .filter(row -> row.get("convert").equals("year-month"))
              .map(row -> row.get("column").toUpperCase(Locale.ROOT))
              .collect(Collectors.toSet()));
    }
  }

  /**
   * Screens the rows, each under its domain. It returns the values that were coarsened, each with
   * the reason.
   */
  Map<SourceValue, String> apply(
      Map<Domain, List<SourceRow>> rows, SubjectRecord record, boolean ofStudy) {
    Set<String> births = new HashSet<>();
    Map<SourceValue, String> cut = new HashMap<>();
    for (Map.Entry<Domain, List<SourceRow>> domain : rows.entrySet()) {
      for (SourceRow row : domain.getValue()) {
        row.cells().forEach(cell -> screen(domain.getKey(), row, cell, record, births, cut));
        if (ofStudy
            || !row.get("SPDEVID").isEmpty()
            || domain.getKey().isLastResort(domain.getKey().routeBack(row::get))) {
          screenResult(domain.getKey(), row, record, births);
        }
      }
    }
    rows.forEach((domain, own) -> own.forEach(row -> identifying.coarsenAges(domain, row, cut)));
    births.forEach(day -> record.secrets().add(LocalDate.parse(day)));
    List<SourceRow> all =
        births.isEmpty() ? List.of() : rows.values().stream().flatMap(List::stream).toList();
    boolean countsFromBirth =
        all.stream().anyMatch(row -> births.contains(PartialDates.knownPart(row.get("RFSTDTC"))));
    for (SourceRow row : all) {
      for (SourceOverride cell : row.cells()) {
        if (countsFromBirth && cell.name().endsWith("DY")) {
          row.stop(cell.name(), Fate.WITHHELD, STUDY_DAY);
        } else if (row.cell(cell.name()) != null
            && births.stream().anyMatch(cell.value()::contains)
            && IsoDates.isDate(cell.value())) {
          cutToMonth(row, cell, cut);
        }
      }
    }
    return cut;
  }

  /**
   * A test or parameter may ask for an identifier. Only an Observation is screened for that later,
   * and not for a device's.
   */
  private void screenResult(
      Domain domain, SourceRow row, SubjectRecord record, Set<String> births) {
    String prefix = row.dataset.prefix();
    String code = row.get(prefix + "TESTCD") + row.get(prefix + "PARMCD");
    String label = row.get(prefix + "TEST") + row.get(prefix + "PARM");
    for (String suffix : code.isEmpty() ? List.<String>of() : RESULTS) {
      String value = row.get(prefix + suffix);
      if (!value.isEmpty()
          && identifying.withholds(domain, SourceOverride.of(code, value, label), record, births)) {
        row.stop(prefix + suffix, Fate.WITHHELD, IDENTIFIER);
      }
    }
  }

  /** Screens a row of SUPP-- that is merged into no other. */
  void screenQualifier(Domain parent, SourceRow row, SubjectRecord record) {
    SourceOverride cell =
        SourceOverride.of(
            row.get("QNAM").toUpperCase(Locale.ROOT), row.get("QVAL"), row.get("QLABEL"));
    if (identifying.withholds(parent, cell, record, new HashSet<>())) {
      row.stop("QVAL", Fate.WITHHELD, IDENTIFIER);
    }
  }

  /** To be filled and sealed before any row is screened. */
  StudyIdentifiers studyIdentifiers() {
    return studyIdentifiers;
  }

  TextScreener texts() {
    return texts;
  }

  /** Whether some value of a variable may be withheld, or cut as a birth date. */
  boolean mayIdentify(Domain domain, String name, String label) {
    return isBirthDate(domain, name) || identifying.mayIdentify(domain, name, label);
  }

  /** What a cell of such a variable holds, or null if it is no identifier. */
  @Nullable IdentifierKind kindOf(Domain domain, SourceOverride cell) {
    return isBirthDate(domain, cell.name())
        ? IdentifierKind.BIRTH_DATE
        : identifying.kindOf(domain, cell);
  }

  /** Whether a variable is withheld whatever its values. */
  boolean isIdentifier(Domain domain, Column column) {
    return !isBirthDate(domain, column.name())
        && identifying.isListed(domain, column.name(), column.label());
  }

  /** A domain without a table of its own, such as APDM, has DM's birth date. */
  private boolean isBirthDate(Domain domain, String name) {
    return birthDates
        .getOrDefault(domain.name(), birthDates.getOrDefault("DM", Set.of()))
        .contains(name);
  }

  private void screen(
      Domain domain,
      SourceRow row,
      SourceOverride cell,
      SubjectRecord record,
      Set<String> births,
      Map<SourceValue, String> cut) {
    String name = cell.name();
    boolean birth = isBirthDate(domain, name);
    int position = domain.position(name);
    if (!birth && identifying.withholds(domain, cell, record, births)) {
      row.stop(name, Fate.WITHHELD, IDENTIFIER);
    } else if ((birth || (name.endsWith("DTC") && (position >= 0 || domain.variable(name) != null)))
        && !IsoDates.isDate(cell.value())) {
      record.report(row.locate(birth ? invalidDate : invalidDate.quoting(cell.value()), name));
      row.stop(name, Fate.REJECTED, "it is not a real date");
      row.markUnread(name);
    } else if (birth && cell.value().length() > MONTH_LENGTH) {
      if (IsoDates.day(cell.value()) != null) {
        births.add(PartialDates.knownPart(cell.value()));
      }
      cutToMonth(row, cell, cut);
    } else if (position >= 0 && domain.template().columns().get(position).isNumber()) {
      screenNumber(row, cell, record);
    } else if (position >= 0) {
      Column column = domain.template().columns().get(position);
      if (!Collections.disjoint(DECISIVE, column.codelists())) {
        respell(row, cell, CollectedTerms.term(column, cell.value()));
      }
    }
  }

  /** Rejects a row whose --OCCUR cannot be read. */
  static boolean admitsOccurrence(SourceRow row, SubjectRecord record) {
    String name = row.dataset.prefix() + "OCCUR";
    if (ANSWERS.contains(CollectedTerms.yesOrNo(row.get(name)))) {
      SourceOverride cell = row.cell(name);
      if (cell != null) {
        respell(row, cell, CollectedTerms.yesOrNo(cell.value()));
      }
      return true;
    }
    record.report(row.locate(INVALID_OCCURRENCE.quoting(row.get(name)), name));
    row.stopAll(Fate.REJECTED, "it is not known to have occurred");
    return false;
  }

  /**
   * Digits past those that XPT holds are rounding, and would make its FHIR differ from that of the
   * same data as JSON.
   */
  private static void screenNumber(SourceRow row, SourceOverride cell, SubjectRecord record) {
    BigDecimal number = SdtmDecimals.parse(cell.value());
    if (number == null) {
      record.report(row.locate(INVALID_NUMBER.quoting(cell.value()), cell.name()));
      row.stop(cell.name(), Fate.REJECTED, "it is not a number");
    } else if (number.precision() > HELD_DIGITS || cell.name().equals("VISITNUM")) {
      respell(row, cell, SdtmDecimals.plain(number));
    }
  }

  private static void respell(SourceRow row, SourceOverride cell, String text) {
    if (!text.equals(row.get(cell.name()))) {
      row.put(cell.withValue(text), List.of());
    }
  }

  /** The study day of a date would give it away, so that goes too. */
  private static void cutToMonth(SourceRow row, SourceOverride cell, Map<SourceValue, String> cut) {
    String known = PartialDates.knownPart(cell.value());
    if (known.isEmpty()) {
      row.stop(cell.name(), Fate.WITHHELD, BIRTH_DATE);
      return;
    }
    row.put(cell.withValue(known.substring(0, Math.min(known.length(), MONTH_LENGTH))), List.of());
    row.values(cell.name()).forEach(value -> cut.put(value, BIRTH_DATE));

    if (cell.name().endsWith("DTC")) {
      row.stop(cell.name().replace("DTC", "DY"), Fate.WITHHELD, STUDY_DAY);
    }
  }
}

package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * Gives a condition that has dates of both onset and diagnosis a row for each, as SDTMIG asks. The
 * table reads one row, with the date of diagnosis in the qualifier --DIADTC. That date stays there
 * if it is not history.
 */
public final class DiagnosisRows {
  /** The derivation's name in a table. */
  public static final String NAME = "diagnosis-row";

  /** The qualifier that holds the date of diagnosis beside a date of onset. */
  public static final String DATE = "DIADTC";

  /** Marks a condition that was read from two rows, with the sequence number of the second. */
  public static final String SEQUENCE = "_DSEQ";

  /** The values of --EVDTYP in the two rows. */
  public static final String ONSET = "SYMPTOM ONSET";

  public static final String DIAGNOSIS = "DIAGNOSIS";

  private static final Finding BEFORE_ONSET =
      Finding.warning(
          "diagnosis-before-onset",
          "This diagnosis is dated before the condition's onset. Unless it was made before any symptom, as by a genetic test, correct one of the dates.");

  private DiagnosisRows() {}

  /** Warns of each diagnosis that precedes its onset. Both dates stay as they are. */
  static void checkOrder(SubjectRows subject, Domain domain) {
    Variable date = domain.variable("--" + DATE);
    if (date == null) {
      return;
    }
    for (SdtmRow row : subject.in(domain.name())) {
      if (IsoDates.isAfter(row.get("--STDTC"), row.get(date.index()))) {
        subject.report(BEFORE_ONSET, row, date.name());
      }
    }
  }

  /** Gives each row that is to be split the --GRPID which both of its rows will have. */
  static void group(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      if (isSplit(row, subject)) {
        row.fill("--GRPID", row.get("--SEQ"));
      }
    }
  }

  private static boolean isSplit(SdtmRow row, SubjectRows subject) {
    String date = row.get("--" + DATE);
    if (date.isEmpty() || row.isImported()) {
      return !date.isEmpty() && row.has(SEQUENCE);
    }
    String reference = subject.demographic("RFSTDTC");
    return (reference.isEmpty() || IsoDates.isAfter(reference, date))
        && !IsoDates.isAfter(date, row.get("--ENDTC"));
  }

  /** Adds the rows of diagnosis to rows that are complete. New ones are numbered last. */
  static void split(SubjectRows subject, List<SdtmRow> rows) {
    List<SdtmRow> onsets = rows.stream().filter(row -> isSplit(row, subject)).toList();
    if (onsets.isEmpty()) {
      return;
    }
    NavigableSet<BigDecimal> taken = new TreeSet<>();
    rows.forEach(row -> taken.add(sequenceOf(row)));
    List<SdtmRow> unnumbered = new ArrayList<>();
    for (SdtmRow onset : onsets) {
      BigDecimal stated = SdtmDecimals.parse(onset.get(SEQUENCE));
      SdtmRow diagnosis = diagnosisOf(onset, subject);
      if (stated != null && taken.add(stated)) {
        diagnosis.set("--SEQ", SdtmDecimals.plain(stated));
      } else {
        unnumbered.add(diagnosis);
      }
      rows.add(diagnosis);
    }
    long last = Math.max(0, taken.last().longValue());
    for (SdtmRow diagnosis : unnumbered) {
      diagnosis.set("--SEQ", Long.toString(++last));
    }
    rows.sort(Comparator.comparing(DiagnosisRows::sequenceOf));
  }

  private static BigDecimal sequenceOf(SdtmRow row) {
    return new BigDecimal(row.get("--SEQ"));
  }

  private static SdtmRow diagnosisOf(SdtmRow onset, SubjectRows subject) {
    String date = onset.get("--" + DATE);
    SdtmRow diagnosis = onset.copy();
    diagnosis.clear("--STDTC");
    diagnosis.fill("--STDTC", date, onset.cell("--" + DATE));
    diagnosis.set("--STDY", StudyDays.of(date, subject.demographic("RFSTDTC")));
    diagnosis.set("--EVDTYP", DIAGNOSIS);
    diagnosis.clear(Variable.RELATIONS);
    diagnosis.clear("--" + DATE);
    onset.clear("--" + DATE);
    return diagnosis;
  }
}

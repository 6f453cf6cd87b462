package org.dm1bridge.cdisc.internal.sdtm.derive;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.PartialDates;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ReferenceDate;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Ascii;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Resource;

/** The derivations of DM, and the identifiers of associated persons. */
public final class Demographics {
  /** Stands in for STUDYID, which no dataset can be without. */
  private static final String UNNAMED_STUDY = "STUDY";

  private static final Finding NO_STUDY_ID =
      Finding.warning(
          "study-without-id",
          "The study has no identifier, so STUDYID is " + UNNAMED_STUDY + ". Set the study's id.");
  private static final Finding NO_SITE =
      Finding.warning(
          "missing-study-setting",
          "SDTM requires a site and a country for each subject, and the data does not give this. Set the study's site and country.");
  private static final Finding NO_REFERENCE =
      Finding.warning(
          "no-reference-date",
          "The subject has no enrolment date or dated visit, so the reference date (RFSTDTC), the age and the study days are empty. Enter one, or set the study's reference date.");

  private Demographics() {}

  /** STUDYID. */
  public static String studyId(Study study) {
    return Ascii.of(Objects.requireNonNullElse(study.id(), UNNAMED_STUDY));
  }

  static void identifiers(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    Map<Resource, Integer> relatives = new HashMap<>();
    for (SdtmRow row : rows) {
      if (domain.variable("APID") != null) {
        relatives.putIfAbsent(row.resource(), relatives.size() + 1);
        row.fill("RSUBJID", subject.demographic("USUBJID"));
        String name = row.has("--RELID") ? row.get("--RELID") : "R" + relatives.get(row.resource());
        // A pseudonym such as "mother" is unique within the family only.
        boolean standsAlone = name.startsWith(subject.demographic("SUBJID") + "-");
        row.fill("APID", subject.demographic(standsAlone ? "STUDYID" : "USUBJID") + "-" + name);
        continue;
      }
      row.fill("SUBJID", subject.record().pseudonym());
      row.fill("STUDYID", studyId(subject.study()));
      row.fill("USUBJID", row.get("STUDYID") + "-" + row.get("SUBJID"));
      if (subject.study().id() == null) {
        subject.report(NO_STUDY_ID, row, "STUDYID");
      }
    }
  }

  static void site(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      row.fill("SITEID", Objects.requireNonNullElse(subject.study().site(), ""));
      row.fill("COUNTRY", Objects.requireNonNullElse(subject.study().country(), ""));
      for (Variable column : domain.derivedBy("study-site")) {
        warnIfBlank(subject, row, column.name(), NO_SITE);
      }
    }
  }

  private static void warnIfBlank(
      SubjectRows subject, SdtmRow row, String variable, Finding warning) {
    if (!row.has(variable) && !row.overrides().containsKey(variable)) {
      subject.report(warning, row, variable);
    }
  }

  static void referenceDate(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    if (Disposition.failedScreening(subject)) {
      return;
    }
    String date = ReferenceDate.of(subject.record(), subject.study());
    for (SdtmRow row : rows) {
      row.fill("RFSTDTC", date, date.equals(row.get("ENRLDTC")) ? row.cell("ENRLDTC") : null);
      warnIfBlank(subject, row, "RFSTDTC", NO_REFERENCE);
    }
  }

  static void age(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    for (SdtmRow row : rows) {
      String birth = PartialDates.knownPart(row.get("BRTHDTC"));
      String at =
          !row.has("RFSTDTC") && Disposition.failedScreening(subject)
              ? ReferenceDate.of(subject.record(), subject.study())
              : row.get("RFSTDTC");
      Integer years = ReferenceDate.age(birth, PartialDates.knownPart(at));
      row.fill("AGE", years == null ? "" : years.toString());
      row.fill("AGEU", row.has("AGE") ? "YEARS" : "");
    }
  }

  static void noArm(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    String reason =
        Disposition.failedScreening(subject) ? Disposition.SCREEN_FAILURE : "NOT ASSIGNED";
    rows.forEach(row -> row.fill("ARMNRS", row.has("ARMCD") ? "" : reason));
  }

  static void consentDate(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    SdtmRow first =
        subject.in("DS").stream()
            .filter(event -> event.resource() instanceof Consent && event.has("DSSTDTC"))
            .filter(event -> event.get("DSCAT").equals("PROTOCOL MILESTONE"))
            .min(Comparator.comparing(event -> event.get("DSSTDTC")))
            .orElse(null);
    if (first != null) {
      rows.forEach(row -> row.fill("RFICDTC", first.get("DSSTDTC"), first.cell("DSSTDTC")));
    }
  }

  static void participationEnd(SubjectRows subject, Domain domain, List<SdtmRow> rows) {
    if (subject.in("DS").stream()
        .anyMatch(
            event -> event.get("DSCAT").equals("DISPOSITION EVENT") && event.has("DSSTDTC"))) {
      rows.forEach(row -> row.fill("RFPENDTC", Disposition.lastDate(subject)));
    }
  }
}

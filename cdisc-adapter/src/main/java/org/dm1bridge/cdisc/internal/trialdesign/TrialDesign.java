package org.dm1bridge.cdisc.internal.trialdesign;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.usdm.UsdmProtocol;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.study.Study;
import org.jspecify.annotations.Nullable;

/**
 * The trial design datasets, and what subjects' datasets take from the protocol. Everything derives
 * from the hub's resources, whatever their source format. Without a protocol there is still a TS,
 * from the study file. All methods but {@link #datasets} are thread-safe.
 */
public final class TrialDesign {
  private final DesignReporter reporter;
  private final Study settings;
  private final UsdmNode version;
  private final TrialArms arms;
  private final TrialVisits visits;
  private final TrialSummary summary;
  private final SubjectElementDeriver subjectElements;
  private final UsdmNode identifier;

  private TrialDesign(UsdmNode study, UsdmNode identifier, HubRecord record, Run run) {
    this.identifier = identifier;
    reporter = new DesignReporter(record);
    settings = run.study();
    version = study.one("versions");
    UsdmNode design = version.one("studyDesigns");
    if (version.all("studyDesigns").size() > 1) {
      String message =
          "The protocol has several study designs. The trial design datasets describe the first.";
      reporter.report(Finding.warning("several-designs", message).quoting(design.text()));
    }
    MainTimeline timeline = new MainTimeline(design, reporter);
    arms = new TrialArms(design, timeline, reporter);
    visits = new TrialVisits(design, timeline, arms, reporter);
    subjectElements = new SubjectElementDeriver(arms, visits, timeline.anchorEpoch());
    summary = new TrialSummary(study, run.mappings(), reporter);
  }

  /** The design of the protocol in a study's record. Findings go to that record. */
  public static TrialDesign of(HubRecord study, Run run) {
    Protocol protocol = Protocol.in(study);
    if (protocol == null) {
      return new TrialDesign(UsdmNode.none(), UsdmNode.none(), study, run);
    }
    UsdmProtocol usdm = new UsdmProtocol(protocol, run.terminology());
    return new TrialDesign(usdm.study(), usdm.identifier(), study, run);
  }

  public boolean hasProtocol() {
    return !version.isEmpty();
  }

  /** The official title, or "". */
  public String title() {
    return UsdmProtocol.officialTitle(version).text();
  }

  /**
   * TS, and those of TA, TE, TV and TI that have rows.
   *
   * @param fromData TS parameters that the subjects' data gives, for use where neither the study
   *     file nor the protocol does
   */
  public List<Dataset> datasets(String studyId, Map<String, String> fromData) {
    if (studyId.equals(identifier.text())) {
      reporter.deliver(identifier, "TS", 1, "STUDYID");
    }
    UsdmNode design = version.one("studyDesigns");
    List<Dataset> datasets = new ArrayList<>(List.of(summary.ts(studyId, settings, fromData)));
    if (design.has("studyCells")) {
      datasets.add(arms.ta(studyId));
    }
    if (design.has("elements")) {
      datasets.add(arms.te(studyId));
    }
    if (design.has("encounters")) {
      datasets.add(visits.tv(studyId));
    }
    if (design.has("eligibilityCriteria")) {
      datasets.add(TrialCriteria.ti(studyId, version, reporter));
    }
    for (String name : List.of("TA", "TE", "TV", "TI")) {
      if (hasProtocol() && datasets.stream().noneMatch(dataset -> dataset.name().equals(name))) {
        String message =
            "The protocol holds nothing for this trial design dataset, so it was not written.";
        reporter.report(Finding.warning("protocol-incomplete", message).quoting(name));
      }
    }
    return datasets;
  }

  /** The planned visits in their order. */
  public List<PlannedVisit> plannedVisits() {
    return List.copyOf(visits.all());
  }

  /** The planned visit with this VISITNUM, or null. */
  public @Nullable PlannedVisit visitNumbered(BigDecimal number) {
    return visits.all().stream()
        .filter(visit -> number.compareTo(BigDecimal.valueOf(visit.number())) == 0)
        .findFirst()
        .orElse(null);
  }

  /** The planned visit with this label or name, also as a REDCap event spells it, or null. */
  public @Nullable PlannedVisit visitNamed(String name) {
    return visits.all().isEmpty() ? null : visits.named(name);
  }

  /**
   * The ARMCD of the arm with this code, name or description; for "", that of the only arm; else
   * "".
   */
  public String armCode(String nameOrCode) {
    List<TrialArms.Named> found =
        arms.all().stream()
            .filter(arm -> nameOrCode.isEmpty() || arm.isCalled(nameOrCode))
            .toList();
    return found.size() == 1 ? found.get(0).code() : "";
  }

  /** The ARM that goes with an ARMCD, or "". */
  public String armName(String code) {
    return arms.all().stream()
        .filter(arm -> arm.code().equals(code))
        .map(TrialArms.Named::name)
        .findFirst()
        .orElse("");
  }

  /**
   * The elements that a subject is known to have entered, in order and without gaps. An epoch
   * starts at the subject's first visit in it; the one with study day 1 at the reference date if
   * there was no such visit; and a first epoch before that at the first contact. No planned date is
   * taken for a real one. Of several elements in one epoch only the first can be dated, and it
   * stands for the epoch.
   *
   * @param armCode "" if the arm is not known, which leaves the elements with which all arms begin
   * @param visitDates the dates of the planned visits that took place, by VISITNUM
   */
  public List<SubjectElement> elements(
      String armCode,
      LocalDate firstContact,
      @Nullable LocalDate reference,
      LocalDate lastContact,
      Map<Integer, LocalDate> visitDates) {
    return subjectElements.elements(armCode, firstContact, reference, lastContact, visitDates);
  }
}

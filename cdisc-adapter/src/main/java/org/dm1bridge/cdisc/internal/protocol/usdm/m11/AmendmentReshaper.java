package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.M11Sections;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;

/** Amendments and the dates of governance, between USDM's lists and M11's single answers. */
final class AmendmentReshaper {
  private static final String GLOBAL = "C68846";
  private static final String COUNTRY = "C25464";
  private static final Set<String> APPROVAL = Set.of("C71476", "C132352");

  private record Impact(String attribute, String code, String decode) {}

  private static final List<Impact> IMPACTS =
      List.of(
          new Impact("safety", "C215665", "Study Subject Safety"),
          new Impact("reliability", "C215667", "Study Data Reliability"));

  private AmendmentReshaper() {}

  static void fold(UsdmNode study, M11Sections sections) {
    UsdmNode version = study.one("versions");
    version.set("versionDate", dates(study).stream().findFirst().orElse(UsdmNode.none()));
    version.set(
        "amendmentStatement",
        switch (version.all("amendments").size()) {
          case 0 -> UsdmNode.cdisc("C218485", "Protocol Not Amended");
          case 1 -> UsdmNode.cdisc("C218486", "First Protocol Amendment");
          default -> UsdmNode.cdisc("C218487", "Protocol Previously Amended, Details Presented");
        });
    foldApproval(version);
    for (UsdmNode amendment : version.all("amendments")) {
      foldApproval(amendment);
      foldScopes(amendment);
      for (Impact kind : IMPACTS) {
        UsdmNode impact =
            amendment.takeFirst(
                "impacts",
                one ->
                    one.codeOf("type").equals(kind.code())
                        && one.has("isSubstantial")
                        && !one.has("notes"));
        amendment
            .set(kind.attribute(), impact.one("isSubstantial").absorb(impact.one("type")))
            .set(kind.attribute() + "Comment", impact.one("text"));
      }
      for (UsdmNode enrolment : amendment.all("enrollments")) {
        enrolment.set(
            "scope",
            enrolment.has("forStudyCohortId")
                ? UsdmNode.cdisc("C218489", "By Cohort")
                : enrolment.one("forGeographicScope").codeOf("type").equals(GLOBAL)
                    ? UsdmNode.cdisc(GLOBAL, "Global")
                    : enrolment.has("forGeographicScope") || enrolment.has("forStudySiteId")
                        ? UsdmNode.cdisc("C41065", "Locally")
                        : UsdmNode.none());
      }
      for (UsdmNode change : amendment.all("changes")) {
        UsdmNode changed = change.one("changedSections");
        M11Sections.Section section =
            sections.find(changed.get("sectionNumber"), changed.get("sectionTitle"), null);
        if (section != null) {
          change.set("section", UsdmNode.cdisc(section.code(), section.display()));
        }
      }
    }
  }

  /** The dates of the documents, and then those of the study version; of each the latest first. */
  private static List<UsdmNode> dates(UsdmNode study) {
    return Stream.concat(
            study.all("documentedBy").stream()
                .flatMap(document -> document.all("versions").stream()),
            Stream.of(study.one("versions")))
        .flatMap(
            owner ->
                owner.all("dateValues").stream()
                    .map(date -> date.one("dateValue"))
                    .filter(date -> !date.isEmpty())
                    .sorted(Comparator.comparing(UsdmNode::value).reversed()))
        .toList();
  }

  private static void foldApproval(UsdmNode owner) {
    UsdmNode approval =
        owner.takeFirst(
            "dateValues", one -> APPROVAL.contains(one.codeOf("type")) && one.has("dateValue"));
    owner.set("approvalDate", approval.take("dateValue")).set("approval", approval);
  }

  private static void foldScopes(UsdmNode amendment) {
    if (!amendment.has("geographicScopes")) {
      return;
    }
    boolean global =
        amendment.all("geographicScopes").stream()
            .anyMatch(one -> one.codeOf("type").equals(GLOBAL));
    UsdmNode scope =
        global ? UsdmNode.cdisc(GLOBAL, "Global") : UsdmNode.cdisc("C217026", "Not Global");
    for (UsdmNode place :
        amendment.takeIf(
            "geographicScopes", one -> one.codeOf("type").equals(GLOBAL) != one.has("code"))) {
      scope.absorb(place.one("type"));
      amendment.add(
          place.codeOf("type").equals(COUNTRY) ? "countries" : "regions",
          place.one("code").standard().absorb(place.one("code")));
    }
    amendment.set("scope", scope);
  }

  static void unfold(UsdmNode study, M11Sections sections) {
    UsdmNode version = study.one("versions");
    unfoldApproval(version);
    UsdmNode issued = version.take("versionDate");
    if (!issued.isEmpty()
        && dates(study).stream().noneMatch(date -> date.value().equals(issued.value()))) {
      version.add("dateValues", issued(issued));
    }
    for (UsdmNode amendment : version.all("amendments")) {
      unfoldApproval(amendment);
      if (amendment.codeOf("scope").equals(GLOBAL)) {
        amendment.add("geographicScopes", scope(GLOBAL, "Global", UsdmNode.none()));
      }
      amendment
          .takeAll("countries")
          .forEach(code -> amendment.add("geographicScopes", scope(COUNTRY, "Country", code)));
      amendment
          .takeAll("regions")
          .forEach(code -> amendment.add("geographicScopes", scope("C41129", "Region", code)));
      for (Impact kind : IMPACTS) {
        if (amendment.has(kind.attribute()) || amendment.has(kind.attribute() + "Comment")) {
          amendment.add(
              "impacts",
              new UsdmNode("StudyAmendmentImpact")
                  .set("type", UsdmNode.cdisc(kind.code(), kind.decode()))
                  .set("isSubstantial", amendment.take(kind.attribute()))
                  .set("text", amendment.take(kind.attribute() + "Comment")));
        }
      }
      for (UsdmNode enrolment : amendment.all("enrollments")) {
        if (enrolment.codeOf("scope").equals(GLOBAL) && !enrolment.has("forGeographicScope")) {
          enrolment.set("forGeographicScope", scope(GLOBAL, "Global", UsdmNode.none()));
        }
      }
      for (UsdmNode change : amendment.all("changes")) {
        M11Sections.Section section = sections.withCode(change.codeOf("section"));
        if (section != null && !change.has("changedSections")) {
          change.add(
              "changedSections",
              new UsdmNode("DocumentContentReference")
                  .set("sectionNumber", UsdmNode.of(section.number()))
                  .set("sectionTitle", UsdmNode.of(section.title()))
                  .set("appliesToId", study.one("documentedBy").one("id")));
        }
      }
    }
  }

  /** A date of which only the day of issue is known. */
  static UsdmNode issued(UsdmNode day) {
    return new UsdmNode("GovernanceDate")
        .set("type", UsdmNode.cdisc("C215664", "Issued Date"))
        .set("dateValue", day);
  }

  private static void unfoldApproval(UsdmNode owner) {
    if (owner.has("approvalDate")) {
      UsdmNode approval =
          owner.has("approval")
              ? owner.take("approval")
              : new UsdmNode("GovernanceDate")
                  .set("type", UsdmNode.cdisc("C71476", "Approval Date"));
      owner.add("dateValues", approval.set("dateValue", owner.take("approvalDate")));
    }
  }

  private static UsdmNode scope(String type, String decode, UsdmNode code) {
    return new UsdmNode("GeographicScope")
        .set("type", UsdmNode.cdisc(type, decode))
        .set("code", code.isEmpty() ? code : new UsdmNode("AliasCode").set("standardCode", code));
  }
}

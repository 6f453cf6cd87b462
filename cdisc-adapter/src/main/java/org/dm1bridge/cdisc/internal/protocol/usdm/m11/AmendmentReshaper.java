package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.protocol.common.M11Sections;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;

/** Converts amendments and governance dates between USDM's lists and M11's single answers. */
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

  static void toM11(UsdmNode study, M11Sections sections) {
    UsdmNode version = study.one("versions");
    version.set("versionDate", dates(study).stream().findFirst().orElse(UsdmNode.none()));
    version.set(
        "amendmentStatement",
        switch (version.all("amendments").size()) {
          case 0 -> UsdmNode.cdisc("C218485", "Protocol Not Amended");
          case 1 -> UsdmNode.cdisc("C218486", "First Protocol Amendment");
          default -> UsdmNode.cdisc("C218487", "Protocol Previously Amended, Details Presented");
        });
    approvalToM11(version);
    for (UsdmNode amendment : version.all("amendments")) {
      approvalToM11(amendment);
      scopesToM11(amendment);
      for (Impact kind : IMPACTS) {
        Predicate<UsdmNode> bare = each -> each.has("isSubstantial") && !each.has("notes");
        UsdmNode impact = amendment.takeFirst("impacts", bare.and(ofType(kind.code())));
        amendment
            .set(kind.attribute(), impact.one("isSubstantial").mergeSources(impact.one("type")))
            .set(kind.attribute() + "Comment", impact.one("text"));
      }
      for (UsdmNode enrolment : amendment.all("enrollments")) {
        enrolment.set("scope", scopeOf(enrolment));
      }
      for (UsdmNode change : amendment.all("changes")) {
        UsdmNode changed = change.one("changedSections");
        M11Sections.Section section =
            sections.find(changed.get("sectionNumber"), changed.get("sectionTitle"), null);
        if (section != null) {
          change.setCode("section", section.code(), section.display());
        }
      }
    }
  }

  private static UsdmNode scopeOf(UsdmNode enrolment) {
    if (enrolment.has("forStudyCohortId")) {
      return UsdmNode.cdisc("C218489", "By Cohort");
    }
    if (enrolment.one("forGeographicScope").codeOf("type").equals(GLOBAL)) {
      return UsdmNode.cdisc(GLOBAL, "Global");
    }
    boolean local = enrolment.has("forGeographicScope") || enrolment.has("forStudySiteId");
    return local ? UsdmNode.cdisc("C41065", "Locally") : UsdmNode.none();
  }

  private static Predicate<UsdmNode> ofType(String code) {
    return node -> node.codeOf("type").equals(code);
  }

  /**
   * The dates of the documents, and then those of the study version, each with the latest first.
   */
  private static List<UsdmNode> dates(UsdmNode study) {
    Stream<UsdmNode> documents =
        study.stream("documentedBy").flatMap(doc -> doc.stream("versions"));
    return Stream.concat(documents, Stream.of(study.one("versions")))
        .flatMap(
            owner ->
                owner.stream("dateValues")
                    .map(date -> date.one("dateValue"))
                    .filter(date -> !date.isEmpty())
                    .sorted(Comparator.comparing(UsdmNode::value).reversed()))
        .toList();
  }

  private static void approvalToM11(UsdmNode owner) {
    UsdmNode approval =
        owner.takeFirst(
            "dateValues", date -> APPROVAL.contains(date.codeOf("type")) && date.has("dateValue"));
    owner.set("approvalDate", approval.take("dateValue")).set("approval", approval);
  }

  private static void scopesToM11(UsdmNode amendment) {
    if (!amendment.has("geographicScopes")) {
      return;
    }
    boolean global = amendment.stream("geographicScopes").anyMatch(ofType(GLOBAL));
    UsdmNode scope =
        global ? UsdmNode.cdisc(GLOBAL, "Global") : UsdmNode.cdisc("C217026", "Not Global");
    // A global scope has no code, and any other has one. Irregular scopes are left unchanged.
    Predicate<UsdmNode> regular = place -> ofType(GLOBAL).test(place) != place.has("code");
    for (UsdmNode place : amendment.takeIf("geographicScopes", regular)) {
      scope.mergeSources(place.one("type"));
      amendment.add(
          place.codeOf("type").equals(COUNTRY) ? "countries" : "regions",
          place.one("code").standard().mergeSources(place.one("code")));
    }
    amendment.set("scope", scope);
  }

  static void toUsdm(UsdmNode study, M11Sections sections) {
    UsdmNode version = study.one("versions");
    approvalToUsdm(version);
    UsdmNode issued = version.take("versionDate");
    if (!issued.isEmpty()
        && dates(study).stream().noneMatch(date -> date.value().equals(issued.value()))) {
      version.add("dateValues", issued(issued));
    }
    for (UsdmNode amendment : version.all("amendments")) {
      approvalToUsdm(amendment);
      if (amendment.codeOf("scope").equals(GLOBAL)) {
        amendment.add("geographicScopes", scope(GLOBAL, "Global", UsdmNode.none()));
      }
      for (UsdmNode code : amendment.takeAll("countries")) {
        amendment.add("geographicScopes", scope(COUNTRY, "Country", code));
      }
      for (UsdmNode code : amendment.takeAll("regions")) {
        amendment.add("geographicScopes", scope("C41129", "Region", code));
      }
      for (Impact kind : IMPACTS) {
        if (amendment.has(kind.attribute()) || amendment.has(kind.attribute() + "Comment")) {
          amendment.add(
              "impacts",
              new UsdmNode("StudyAmendmentImpact")
                  .setCode("type", kind.code(), kind.decode())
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
                  .set("sectionNumber", section.number())
                  .set("sectionTitle", section.title())
                  .set("appliesToId", study.one("documentedBy").one("id")));
        }
      }
    }
  }

  /** A governance date for the day of issue. */
  static UsdmNode issued(UsdmNode day) {
    return new UsdmNode("GovernanceDate")
        .setCode("type", "C215664", "Issued Date")
        .set("dateValue", day);
  }

  private static void approvalToUsdm(UsdmNode owner) {
    if (owner.has("approvalDate")) {
      UsdmNode approval =
          owner.has("approval")
              ? owner.take("approval")
              : new UsdmNode("GovernanceDate").setCode("type", "C71476", "Approval Date");
      owner.add("dateValues", approval.set("dateValue", owner.take("approvalDate")));
    }
  }

  private static UsdmNode scope(String type, String decode, UsdmNode code) {
    return new UsdmNode("GeographicScope")
        .setCode("type", type, decode)
        .set("code", code.isEmpty() ? code : new UsdmNode("AliasCode").set("standardCode", code));
  }
}

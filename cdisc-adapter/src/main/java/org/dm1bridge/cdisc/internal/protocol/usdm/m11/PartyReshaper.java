package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Converts between USDM's roles, which have many members, and FHIR's parties, which have one each.
 * It also classifies the study's identifiers, which USDM does not.
 */
public final class PartyReshaper {
  private static final String SPONSOR = "C70793";
  private static final String COMPANY = "C54149";
  private static final String REGISTRY = "C93453";
  private static final String SPONSOR_ID = "C132351";

  private PartyReshaper() {}

  /** The ids of the organisations that are the sponsor. */
  private static List<String> sponsors(UsdmNode version) {
    return version.stream("roles")
        .filter(PartyReshaper::isSponsor)
        .flatMap(role -> role.values("organizationIds").stream())
        .toList();
  }

  private static boolean isSponsor(UsdmNode role) {
    return role.codeOf("code").equals(SPONSOR);
  }

  /**
   * The sponsor's identifier of the study; else the first that is no registry's; else the first.
   */
  public static UsdmNode studyIdentifier(UsdmNode version) {
    List<String> sponsors = sponsors(version);
    Map<String, String> types = new HashMap<>();
    version.all("organizations").forEach(org -> types.put(org.id(), org.codeOf("type")));
    List<Predicate<UsdmNode>> preferences =
        List.of(
            id -> id.codeOf("kind").equals(SPONSOR_ID),
            id -> sponsors.contains(id.get("scopeId")),
            PartyReshaper::mentionsSponsor,
            id -> !REGISTRY.equals(types.get(id.get("scopeId"))),
            id -> true);
    return preferences.stream()
        .map(preferred -> version.find("studyIdentifiers", preferred.and(id -> id.has("text"))))
        .filter(id -> !id.isEmpty())
        .findFirst()
        .orElse(UsdmNode.none());
  }

  private static boolean mentionsSponsor(UsdmNode identifier) {
    return identifier.one("kind").text().toLowerCase(Locale.ROOT).contains("sponsor");
  }

  /**
   * Adds a missing sponsor role. Sites often have a sponsor's organisation type too, so only an
   * organisation that issued one of the study's identifiers counts.
   */
  public static void inferSponsor(UsdmNode version) {
    List<String> issuers = version.stream("studyIdentifiers").map(id -> id.get("scopeId")).toList();
    for (String type : List.of(SPONSOR, COMPANY)) {
      UsdmNode sponsor =
          version.find(
              "organizations",
              org -> issuers.contains(org.id()) && org.codeOf("type").equals(type));
      if (!sponsor.isEmpty() && version.find("roles", PartyReshaper::isSponsor).isEmpty()) {
        UsdmNode role = new UsdmNode("StudyRole").set("id", "StudyRole_sponsor");
        role.set("name", "Sponsor").setCode("code", SPONSOR, "Sponsor");
        version.add("roles", role.set("organizationIds", sponsor.id()));
      }
    }
  }

  static void toM11(UsdmNode version, List<TableRow> kinds) {
    List<String> sponsors = sponsors(version);
    for (UsdmNode identifier : version.all("studyIdentifiers")) {
      identifier.set(
          "kind",
          sponsors.contains(identifier.get("scopeId"))
              ? UsdmNode.cdisc(SPONSOR_ID, "Sponsor Protocol Identifier")
              : kinds.stream()
                  .filter(row -> identifier.get("text").matches(row.get("pattern")))
                  .findFirst()
                  .map(row -> UsdmNode.cdisc(row.get("code"), row.get("display")))
                  .orElse(UsdmNode.none()));
    }
    for (UsdmNode organization : version.all("organizations")) {
      organization.set("label", organization.firstOf("label", "name"));
    }
    version.set("authorId", sponsors.isEmpty() ? "" : sponsors.get(0));
    for (UsdmNode role : version.takeAll("roles")) {
      List<UsdmNode> parties = new ArrayList<>();
      role.takeAll("organizationIds")
          .forEach(id -> parties.add(new UsdmNode("Party").set("organizationId", id)));
      role.takeAll("assignedPersons")
          .forEach(person -> parties.add(new UsdmNode("Party").set("person", person)));
      if (parties.isEmpty()) {
        parties.add(new UsdmNode("Party"));
      }
      UsdmNode code = role.take("code");
      parties.get(0).set("role", role);
      parties.forEach(
          party -> version.add("parties", party.set("code", code).set("roleId", role.id())));
    }
  }

  static void toUsdm(UsdmNode version, List<TableRow> kinds) {
    Map<String, UsdmNode> roles = new LinkedHashMap<>();
    for (UsdmNode party : version.takeAll("parties")) {
      UsdmNode given = party.has("role") ? party.one("role") : new UsdmNode("StudyRole");
      String key = party.get("roleId") + " " + party.codeOf("code");
      UsdmNode role = roles.computeIfAbsent(key, first -> given.set("code", party.one("code")));
      role.add("organizationIds", party.one("organizationId"))
          .add("assignedPersons", party.one("person"));
      if (party.has("name") && !party.has("organizationId") && !party.has("person")) {
        role.add("organizationIds", addOrganization(version, party.one("name")));
      }
    }
    version.set("roles", List.copyOf(roles.values()));
    identifiersToUsdm(version, kinds);
  }

  /** USDM has no kinds of identifier, so each one's issuer and their order must tell them apart. */
  private static void identifiersToUsdm(UsdmNode version, List<TableRow> kinds) {
    List<String> sponsors = sponsors(version);
    for (UsdmNode identifier : version.all("studyIdentifiers")) {
      String code = identifier.codeOf("kind");
      Optional<TableRow> kind =
          kinds.stream().filter(row -> row.get("code").equals(code)).findFirst();
      if (!identifier.has("scopeId")) {
        boolean bySponsor =
            (code.equals(SPONSOR_ID) || mentionsSponsor(identifier)) && !sponsors.isEmpty();
        UsdmNode issuer = UsdmNode.of(kind.map(row -> row.get("issuer")).orElse(""));
        identifier.set(
            "scopeId", bySponsor ? UsdmNode.of(sponsors.get(0)) : addOrganization(version, issuer));
      }
      if (kind.isPresent() && !kind.get().get("registry").isEmpty()) {
        version.stream("organizations")
            .filter(org -> org.id().equals(identifier.get("scopeId")) && !org.has("type"))
            .forEach(issuer -> issuer.setCode("type", REGISTRY, "Clinical Study Registry"));
      }
    }
    UsdmNode main = studyIdentifier(version);
    if (!sponsors.contains(main.get("scopeId"))) {
      Comparator<UsdmNode> mainFirst = Comparator.comparing(id -> !id.equals(main));
      version.set(
          "studyIdentifiers", version.stream("studyIdentifiers").sorted(mainFirst).toList());
    }
  }

  /** Adds an organisation, and gives its id. */
  private static UsdmNode addOrganization(UsdmNode version, UsdmNode label) {
    UsdmNode id = UsdmNode.of("Organization_added_" + (version.all("organizations").size() + 1));
    version.add("organizations", new UsdmNode("Organization").set("label", label).set("id", id));
    return id;
  }
}

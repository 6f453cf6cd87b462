package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * USDM's roles, each with many members, as FHIR's parties, each with one; and the kinds of the
 * study's identifiers.
 */
public final class PartyReshaper {
  private static final String SPONSOR = "C70793";
  private static final String COMPANY = "C54149";
  private static final String REGISTRY = "C93453";
  private static final String SPONSORS_IDENTIFIER = "C132351";

  private PartyReshaper() {}

  /** The organisations that are the sponsor. */
  static List<String> sponsors(UsdmNode version) {
    return version.all("roles").stream()
        .filter(role -> role.codeOf("code").equals(SPONSOR))
        .flatMap(role -> role.all("organizationIds").stream())
        .map(UsdmNode::value)
        .toList();
  }

  /**
   * The sponsor's identifier of the study; else the first that is no registry's; else the first.
   */
  public static UsdmNode studyIdentifier(UsdmNode version) {
    List<String> sponsors = sponsors(version);
    Map<String, String> types = new HashMap<>();
    version.all("organizations").forEach(one -> types.put(one.id(), one.codeOf("type")));
    return version.all("studyIdentifiers").stream()
        .filter(one -> one.has("text"))
        .min(
            Comparator.comparingInt(
                one ->
                    one.codeOf("kind").equals(SPONSORS_IDENTIFIER)
                        ? 0
                        : sponsors.contains(one.get("scopeId"))
                            ? 1
                            : isCalledSponsors(one)
                                ? 2
                                : REGISTRY.equals(types.get(one.get("scopeId"))) ? 4 : 3))
        .orElse(UsdmNode.none());
  }

  private static boolean isCalledSponsors(UsdmNode identifier) {
    return identifier.one("kind").text().toLowerCase(Locale.ROOT).contains("sponsor");
  }

  /**
   * Without a sponsor's role, the sponsor is the sponsor-like organisation that identifies the
   * study. Sites often have the same type.
   */
  public static void findSponsor(UsdmNode version) {
    if (version.all("roles").stream().anyMatch(role -> role.codeOf("code").equals(SPONSOR))) {
      return;
    }
    Set<String> scopes =
        version.all("studyIdentifiers").stream()
            .map(one -> one.get("scopeId"))
            .collect(Collectors.toSet());
    version.all("organizations").stream()
        .filter(
            one ->
                scopes.contains(one.id()) && Set.of(SPONSOR, COMPANY).contains(one.codeOf("type")))
        .min(Comparator.comparing(one -> !one.codeOf("type").equals(SPONSOR)))
        .ifPresent(
            sponsor ->
                version.add(
                    "roles",
                    new UsdmNode("StudyRole")
                        .set("id", UsdmNode.of("StudyRole_sponsor"))
                        .set("name", UsdmNode.of("Sponsor"))
                        .set("code", UsdmNode.cdisc(SPONSOR, "Sponsor"))
                        .add("organizationIds", UsdmNode.of(sponsor.id()))));
  }

  static void fold(UsdmNode version, List<TableRow> kinds) {
    List<String> sponsors = sponsors(version);
    for (UsdmNode identifier : version.all("studyIdentifiers")) {
      identifier.set(
          "kind",
          sponsors.contains(identifier.get("scopeId"))
              ? UsdmNode.cdisc(SPONSORS_IDENTIFIER, "Sponsor Protocol Identifier")
              : kinds.stream()
                  .filter(row -> identifier.get("text").matches(row.get("pattern")))
                  .findFirst()
                  .map(row -> UsdmNode.cdisc(row.get("code"), row.get("display")))
                  .orElse(UsdmNode.none()));
    }
    for (UsdmNode organization : version.all("organizations")) {
      organization.set("label", organization.first("label", "name"));
    }
    version.set("authorId", UsdmNode.of(sponsors.isEmpty() ? "" : sponsors.get(0)));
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
          party ->
              version.add(
                  "parties", party.set("code", code).set("roleId", UsdmNode.of(role.id()))));
    }
  }

  static void unfold(UsdmNode version, List<TableRow> kinds) {
    Map<String, UsdmNode> roles = new LinkedHashMap<>();
    for (UsdmNode party : version.takeAll("parties")) {
      UsdmNode role =
          roles.computeIfAbsent(
              party.get("roleId") + " " + party.codeOf("code"),
              key ->
                  (party.has("role") ? party.one("role") : new UsdmNode("StudyRole"))
                      .set("code", party.one("code")));
      role.add("organizationIds", party.one("organizationId"))
          .add("assignedPersons", party.one("person"));
      if (party.has("name") && !party.has("organizationId") && !party.has("person")) {
        role.add(
            "organizationIds",
            addOrganization(version, new UsdmNode("Organization").set("label", party.one("name"))));
      }
    }
    version.set("roles", List.copyOf(roles.values()));
    List<String> sponsors = sponsors(version);
    for (UsdmNode identifier : version.all("studyIdentifiers")) {
      Optional<TableRow> kind =
          kinds.stream()
              .filter(row -> row.get("code").equals(identifier.codeOf("kind")))
              .findFirst();
      if (!identifier.has("scopeId")) {
        boolean own =
            identifier.codeOf("kind").equals(SPONSORS_IDENTIFIER) || isCalledSponsors(identifier);
        identifier.set(
            "scopeId",
            own && !sponsors.isEmpty()
                ? UsdmNode.of(sponsors.get(0))
                : addOrganization(
                    version,
                    new UsdmNode("Organization")
                        .set("label", UsdmNode.of(kind.map(row -> row.get("issuer")).orElse("")))));
      }
      if (kind.isPresent() && !kind.get().get("registry").isEmpty()) {
        version.all("organizations").stream()
            .filter(one -> one.id().equals(identifier.get("scopeId")) && !one.has("type"))
            .forEach(
                issuer -> issuer.set("type", UsdmNode.cdisc(REGISTRY, "Clinical Study Registry")));
      }
    }
    // USDM has no kinds of identifier, so the order must say which one is the study's own.
    UsdmNode own = studyIdentifier(version);
    if (!sponsors.contains(own.get("scopeId"))) {
      version.set(
          "studyIdentifiers",
          version.all("studyIdentifiers").stream()
              .sorted(Comparator.comparing(one -> !one.equals(own)))
              .toList());
    }
  }

  private static UsdmNode addOrganization(UsdmNode version, UsdmNode organization) {
    UsdmNode id = UsdmNode.of("Organization_added_" + (version.all("organizations").size() + 1));
    version.add("organizations", organization.set("id", id));
    return id;
  }
}

package org.dm1bridge.core.internal.consent;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.words.EnumCells;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.jspecify.annotations.Nullable;

/** What the codes within a Consent mean to the gate, from fhir/consent-codes.csv. Thread-safe. */
final class ConsentCodes {
  private static final String ANY = "";

  /** The meanings that a row can give a code. */
  enum Meaning {
    /** A scope, category or policy that is about treatment. */
    CARE,
    /** A scope that is about handling records, for whatever end. */
    PRIVACY,
    /** A policy that is about sharing records for care. */
    RECORD_SHARING,
    /** A purpose, category or policy that is about research. */
    RESEARCH,
    /** A policy that permits all but what its provision excepts. */
    OPT_IN,
    /** A policy or category that makes the whole Consent a refusal. */
    REFUSAL,
    /** A policy or category that makes the whole Consent a withdrawal. */
    WITHDRAWAL,
    /** A policy or category of a document that speaks only of the policies that it lists. */
    AMENDMENT,
    /** An action that a conversion takes. */
    HANDING_ON,
    /** An action or purpose that has nothing to do with a conversion. */
    UNRELATED,
    /** A code, or a whole system, that names data. */
    DATA
  }

  private record Row(Meaning meaning, Set<String> resources) {}

  private final Map<String, Map<String, Row>> bySystem = new HashMap<>();
  private final Map<String, PurposeScope> ownPurposes = new HashMap<>();
  private final CodeList besideResearch;
  private final CodeSystems systems;
  private final PolicyTable policies;

  ConsentCodes(Terminology terminology) {
    systems = terminology.systems();
    besideResearch = terminology.list("purposes-beside-research");
    policies = new PolicyTable(terminology);
    for (TableRow row : terminology.files().rows("fhir/consent-codes.csv")) {
      String system = row.get("system").isEmpty() ? ANY : systems.urlIn(row, "system");
      Meaning meaning = EnumCells.choose(row, "meaning", row.get("meaning"), Meaning.values());
      Row entry = new Row(meaning, ConsentTableCells.resourceTypes(row, "resources"));
      bySystem
          .computeIfAbsent(system, unused -> new HashMap<>())
          .putIfAbsent(row.get("code"), entry);
    }
    for (Purpose purpose : Purpose.values()) {
      ownPurposes.put(purpose.code(), PurposeScope.of(Set.of(purpose), Set.of(purpose)));
    }
  }

  PolicyTable policies() {
    return policies;
  }

  @Nullable Meaning meaningOf(Coding coding) {
    Row row = rowOf(coding.getSystem(), coding.getCode());
    return row == null ? null : row.meaning();
  }

  /** The meanings of a Consent's categories, policy rule and policies. */
  Set<Meaning> labelsOf(Consent consent) {
    List<Coding> labels = new ArrayList<>();
    consent.getCategory().forEach(category -> labels.addAll(category.getCoding()));
    consent.getPolicy().forEach(policy -> labels.add(new Coding(null, policy.getUri(), null)));
    Set<Meaning> meanings = EnumSet.noneOf(Meaning.class);
    if (consent.hasPolicyRule()) {
      // On a form, this text describes the policy, and the status is the subject's answer.
      if (!consent.getPolicyRule().hasCoding()
          && RowOrigin.of(consent) == null
          && isOptOut(consent.getPolicyRule().getText())) {
        meanings.add(Meaning.REFUSAL);
      }
      for (Coding rule : consent.getPolicyRule().getCoding()) {
        labels.add(rule);
        if (isOptOut(rule.getCode())) {
          meanings.add(Meaning.REFUSAL);
        }
      }
    }
    labels.stream().map(this::meaningOf).filter(Objects::nonNull).forEach(meanings::add);
    return meanings;
  }

  /** Senders spell an opt-out in many ways and systems, and none may be missed. */
  private static boolean isOptOut(@Nullable String rule) {
    return rule != null
        && StringUtils.replaceChars(rule.toUpperCase(Locale.ROOT), "-_ ", "").contains("OPTOUT");
  }

  PurposeScope purposeOf(Coding named) {
    PurposeScope own =
        Fhir.PURPOSES.equals(named.getSystem()) ? ownPurposes.get(named.getCode()) : null;
    if (own != null) {
      return own;
    }
    Meaning meaning = meaningOf(named);
    if (meaning == Meaning.UNRELATED
        || besideResearch.withCode(named.getSystem(), named.getCode()) != null
        || besideResearch.withCode(ANY, named.getCode()) != null) {
      return PurposeScope.NONE;
    }
    return meaning == Meaning.RESEARCH ? PurposeScope.CORE : PurposeScope.UNKNOWN;
  }

  /** Whether a coding is a well-formed code of a clinical terminology, or is listed as data. */
  boolean namesData(Coding coding) {
    if (coding.getSystem() == null || coding.getCode() == null) {
      return false;
    }
    Meaning meaning = meaningOf(coding);
    if (meaning != null) {
      return meaning == Meaning.DATA;
    }
    CodeSystems.Entry system = systems.withUrl(coding.getSystem());
    return system != null
        && !system.prefixes().isEmpty()
        && system.decode(coding.getCode()) != null;
  }

  /** The types of resource in which the hub holds what a class stands for. */
  Set<String> typesHolding(String resourceType) {
    Row row = rowOf(systems.url("resource-types"), resourceType);
    return row == null ? Set.of() : row.resources();
  }

  private @Nullable Row rowOf(@Nullable String system, @Nullable String code) {
    if (code == null) {
      return null;
    }
    Map<String, Row> ofSystem = system == null ? Map.of() : bySystem.getOrDefault(system, Map.of());
    Row row = ofSystem.getOrDefault(code, ofSystem.get(ANY));
    if (row != null) {
      return row;
    }
    // A policy's URI is an OID with a prefix, and its category the OID alone.
    return bySystem.getOrDefault(ANY, Map.of()).get(Strings.CS.removeStart(code, "urn:oid:"));
  }
}

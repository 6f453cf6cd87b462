package org.dm1bridge.cdisc.internal.protocol.udp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Checks a protocol against UDP's value sets and mandatory elements, from udp-bindings.csv. */
final class UdpValidator {
  /**
   * A code outside its value set or, if {@code element} is null, a missing mandatory element.
   *
   * @param required whether the binding's strength is required, so that the code must be removed
   */
  record Violation(
      Resource resource,
      @Nullable Base element,
      String field,
      String valueSet,
      boolean required,
      String code) {
    /** For output, and for input that UDP tolerates. */
    Finding warning() {
      if (element == null) {
        String message = "UDP requires this element, and the protocol does not give it.";
        return Finding.warning("protocol-incomplete", message).in(field);
      }
      String message =
          required
              ? allowed() + " here, so this one was left out."
              : "The code is not in UDP's extensible value set "
                  + valueSet
                  + ". It was kept; use a listed code if one fits.";
      Finding finding =
          required
              ? Finding.warning("not-in-target", message)
              : Finding.warning("code-outside-extensible-set", message);
      return finding.in(field).quoting(code);
    }

    /** For input with a code outside a required value set. */
    Finding error() {
      String message = allowed() + " here. Use one of them.";
      return Finding.error("code-outside-required-set", message).in(field).quoting(code);
    }

    private String allowed() {
      return "UDP allows only the codes of " + valueSet;
    }
  }

  /** The parts of a path that a finding's field leaves out. */
  private static final Pattern PATH_SYNTAX =
      Pattern.compile("\\$this\\.|extension\\('(?:r\\d:ResearchStudy\\.|udp:)?|'\\)|\\.value$");

  private final Terminology terminology;

  /** Each member as its value set, system and code. The code * stands for a whole system. */
  private final Set<String> members = new HashSet<>();

  UdpValidator(Terminology terminology) {
    this.terminology = terminology;
    for (TableRow row : terminology.files().rows("protocol/udp-value-sets.csv")) {
      String system = terminology.systems().url(row.get("system"));
      members.add(row.get("value_set") + " " + system + " " + row.get("code"));
    }
    for (TableRow row : terminology.files().rows("protocol/m11-sections.csv")) {
      members.add("udp-section-codes-vs " + ProtocolUrls.NCIT + " " + row.get("code"));
    }
  }

  List<Violation> check(Protocol protocol, boolean firstBallot) {
    List<Violation> violations = new ArrayList<>();
    PathScope scope = new PathScope(protocol.record(), null);
    Set<String> seen = new HashSet<>();
    for (TableRow row : terminology.files().rows("protocol/udp-bindings.csv")) {
      String type = row.get("resource");
      String field =
          type
              + "."
              + PATH_SYNTAX.matcher(row.get("within") + "." + row.get("path")).replaceAll("");
      if (!seen.add(field)) {
        continue;
      }
      ElementPath within = path(row, "within", ElementType.ofResource(type));
      ElementPath path = path(row, "path", within.type());
      String set = row.get("value_set");
      boolean former = firstBallot && !row.get("first_ballot").isEmpty();
      boolean required = row.get(former ? "first_ballot" : "strength").equals("required");
      for (Resource resource : protocol.resources()) {
        if (!resource.fhirType().equals(type)) {
          continue;
        }
        for (Base owner : within.select(resource, scope)) {
          List<Base> found =
              path.select(owner, scope).stream().filter(value -> !value.isEmpty()).toList();
          // An amendment's ResearchStudy need not have what the main study must.
          boolean exempt = owner instanceof Resource && !owner.equals(protocol.study());
          if (found.isEmpty() && !row.get("required").isEmpty() && !exempt) {
            violations.add(new Violation(resource, null, field, "", false, ""));
          }
          for (Base element : found) {
            if (!set.isEmpty()
                && element instanceof CodeableConcept concept
                && !isIn(set, concept)) {
              String code =
                  concept.hasCoding() ? concept.getCodingFirstRep().getCode() : concept.getText();
              violations.add(new Violation(resource, element, field, set, required, "" + code));
            }
          }
        }
      }
    }
    return violations;
  }

  private boolean isIn(String valueSet, CodeableConcept concept) {
    for (Coding coding : concept.getCoding()) {
      String system = valueSet + " " + coding.getSystem() + " ";
      if (members.contains(system + coding.getCode()) || members.contains(system + "*")) {
        return true;
      }
    }
    return false;
  }

  private ElementPath path(TableRow row, String header, ElementType root) {
    String path = ProtocolUrls.expand(row.get(header));
    return TableMistakes.inCell(row, header, () -> PathParser.path(path, root, null, terminology));
  }
}

package org.dm1bridge.cdisc.internal.protocol.udp;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Checks a protocol against the value sets and mandatory elements of UDP, from udp-bindings.csv.
 */
final class UdpValidator {
  /**
   * One fault: a code outside its value set, or with no element, a mandatory element that is
   * missing.
   */
  record Fault(
      Resource resource,
      @Nullable Base element,
      String field,
      String valueSet,
      boolean required,
      String code) {}

  private static final Pattern NOISE =
      Pattern.compile("\\$this\\.|extension\\('(?:r\\d:ResearchStudy\\.|udp:)?|'\\)|\\.value$");

  private UdpValidator() {}

  static List<Fault> faults(Protocol protocol, Terminology terminology, boolean firstBallot) {
    Set<String> members = new HashSet<>();
    for (TableRow row : terminology.files().rows("protocol/udp-value-sets.csv")) {
      members.add(
          row.get("value_set")
              + " "
              + terminology.systems().url(row.get("system"))
              + " "
              + row.get("code"));
    }
    terminology
        .files()
        .rows("protocol/m11-sections.csv")
        .forEach(
            row ->
                members.add("udp-section-codes-vs " + ProtocolUrls.NCIT + " " + row.get("code")));
    PathScope scope = new PathScope(protocol.record(), null);
    List<Fault> faults = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (TableRow row : terminology.files().rows("protocol/udp-bindings.csv")) {
      String field =
          row.get("resource")
              + "."
              + NOISE.matcher(row.get("within") + "." + row.get("path")).replaceAll("");
      if (!seen.add(field)) {
        continue;
      }
      ElementPath within =
          path(row, "within", ElementType.ofResource(row.get("resource")), terminology);
      ElementPath path = path(row, "path", within.type(), terminology);
      String set = row.get("value_set");
      boolean required =
          (firstBallot && !row.get("first_ballot").isEmpty()
                  ? row.get("first_ballot")
                  : row.get("strength"))
              .equals("required");
      for (Resource resource : protocol.resources()) {
        for (Base owner :
            resource.fhirType().equals(row.get("resource"))
                ? within.select(resource, scope)
                : List.<Base>of()) {
          List<Base> found =
              path.select(owner, scope).stream().filter(one -> !one.isEmpty()).toList();
          // A study that is only an amendment need not have what the protocol's own must.
          if (found.isEmpty()
              && !row.get("required").isEmpty()
              && (!(owner instanceof Resource) || owner.equals(protocol.study()))) {
            faults.add(new Fault(resource, null, field, "", false, ""));
          }
          for (Base element : found) {
            if (!set.isEmpty()
                && element instanceof CodeableConcept concept
                && concept.getCoding().stream()
                    .noneMatch(
                        coding ->
                            members.contains(
                                    set + " " + coding.getSystem() + " " + coding.getCode())
                                || members.contains(set + " " + coding.getSystem() + " *"))) {
              faults.add(
                  new Fault(
                      resource,
                      element,
                      field,
                      set,
                      required,
                      concept.hasCoding()
                          ? concept.getCodingFirstRep().getCode() + ""
                          : concept.getText() + ""));
            }
          }
        }
      }
    }
    return faults;
  }

  /** A fault as a warning: for one that is no error, or that the protocol's own source allowed. */
  static Finding warning(Fault fault) {
    Finding finding =
        fault.element() == null
            ? Finding.warning(
                "protocol-incomplete",
                "UDP requires this element, and the protocol does not give it.")
            : fault.required()
                ? Finding.warning(
                        "not-in-target",
                        "UDP allows only the codes of "
                            + fault.valueSet()
                            + " here, so this one was left out.")
                    .quoting(fault.code())
                : Finding.warning(
                        "code-outside-extensible-set",
                        "The code is not in UDP's extensible value set "
                            + fault.valueSet()
                            + ". It was kept; use a listed code if one fits.")
                    .quoting(fault.code());
    return finding.in(fault.field());
  }

  private static ElementPath path(
      TableRow row, String header, ElementType root, Terminology terminology) {
    try {
      return PathParser.path(ProtocolUrls.expand(row.get(header)), root, null, terminology);
    } catch (BridgeException e) {
      throw new BridgeException(row.where(header) + ": " + e.getMessage(), e);
    }
  }
}

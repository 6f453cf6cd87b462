package org.dm1bridge.core.internal.consent;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.consent.Permissions.Verdict;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DeviceUseStatement;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.MedicationDispense;
import org.hl7.fhir.r4.model.MedicationStatement;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Procedure;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** Takes out of a record the resources that may not leave, and those that repeat them. */
final class ResourceFilter {
  private static final String STATUS_SUFFIX = "_complete";

  private ResourceFilter() {}

  /** Whether a resource is the subject's data, and not who they are, what they said, or a site. */
  static boolean isData(Resource resource) {
    return !(resource instanceof Patient
        || resource instanceof Consent
        || Parties.isShared(resource));
  }

  static void apply(SubjectRecord record, String why, Function<Resource, Verdict> judge) {
    Set<String> denied = new HashSet<>();
    Set<String> withheld = new HashSet<>();
    for (Resource resource : record.resources()) {
      if (isData(resource)) {
        Verdict verdict = judge.apply(resource);
        if (verdict != Verdict.PERMITTED) {
          withheld.add(Fhir.key(resource));
        }
        if (verdict == Verdict.DENIED) {
          denied.add(Fhir.key(resource));
        }
      }
    }
    if (!denied.isEmpty()) {
      withheld.addAll(repeating(record, denied));
    }
    for (DeviceUseStatement use : record.all(DeviceUseStatement.class)) {
      if (withheld.contains(use.getDevice().getReference())) {
        withheld.add(Fhir.key(use));
      }
    }
    followRows(record, withheld);
    withhold(record, why, resource -> isData(resource) && withheld.contains(Fhir.key(resource)));
    removeUnusedParties(record, why);
  }

  /**
   * What repeats denied data: a panel's members, what was derived from it, what it was derived
   * from, and a panel that sums it up. A panel's other members stay. A report is such a panel. So
   * too the doses and supplies of a denied order, and the device of a denied procedure or
   * statement.
   */
  private static Set<String> repeating(SubjectRecord record, Set<String> denied) {
    SetMultimap<String, String> products = HashMultimap.create();
    SetMultimap<String, String> origins = HashMultimap.create();
    for (Resource resource : record.resources()) {
      String key = Fhir.key(resource);
      for (String source : keysOf(derivedFrom(resource))) {
        products.put(source, key);
        origins.put(key, source);
      }
      keysOf(ordersOf(resource)).forEach(order -> products.put(order, key));
      keysOf(devicesOf(resource)).forEach(device -> origins.put(key, device));
      if (resource instanceof DiagnosticReport report) {
        for (String result : keysOf(report.getResult())) {
          products.put(key, result);
          if (report.hasConclusionCode()) {
            origins.put(result, key);
          }
        }
      }
      if (resource instanceof Observation panel && panel.hasHasMember()) {
        for (String member : keysOf(panel.getHasMember())) {
          products.put(key, member);
          if (panel.hasValue() || panel.hasComponent() || panel.hasInterpretation()) {
            origins.put(member, key);
          }
        }
      }
    }
    return ReferenceGraph.reach(ReferenceGraph.reach(denied, products::get), origins::get);
  }

  private static List<Reference> derivedFrom(Resource resource) {
    if (resource instanceof Observation result && result.hasDerivedFrom()) {
      return result.getDerivedFrom();
    }
    return resource instanceof MedicationStatement statement && statement.hasDerivedFrom()
        ? statement.getDerivedFrom()
        : List.of();
  }

  private static List<Reference> ordersOf(Resource resource) {
    if (resource instanceof MedicationAdministration dose && dose.hasRequest()) {
      return List.of(dose.getRequest());
    }
    return resource instanceof MedicationDispense supply
        ? supply.getAuthorizingPrescription()
        : List.of();
  }

  private static List<Reference> devicesOf(Resource resource) {
    if (resource instanceof Procedure procedure && procedure.hasFocalDevice()) {
      return procedure.getFocalDevice().stream().map(focal -> focal.getManipulated()).toList();
    }
    return resource instanceof DeviceUseStatement use ? List.of(use.getDevice()) : List.of();
  }

  private static List<String> keysOf(List<Reference> references) {
    return references.stream().map(Reference::getReference).filter(Objects::nonNull).toList();
  }

  /**
   * A form's remaining answers go if any of its other resources does. Its status alone is no data,
   * and stays with them.
   */
  private static void followRows(SubjectRecord record, Set<String> withheld) {
    Map<RowOrigin, Boolean> rows = new HashMap<>();
    for (Resource resource : record.resources()) {
      RowOrigin origin = RowOrigin.of(resource);
      if (origin != null
          && !(resource instanceof QuestionnaireResponse)
          && !Parties.isShared(resource)) {
        boolean kept = !isData(resource) || !withheld.contains(Fhir.key(resource));
        rows.merge(origin.withSlot(""), kept, Boolean::logicalAnd);
      }
    }
    for (QuestionnaireResponse response : record.all(QuestionnaireResponse.class)) {
      RowOrigin origin = RowOrigin.of(response);
      Boolean othersKept = origin == null ? null : rows.get(origin.withSlot(""));
      if (origin == null || othersKept == null) {
        continue;
      }
      if (!othersKept) {
        withheld.add(Fhir.key(response));
      } else if (holdsOnlyStatus(response, origin.table())) {
        withheld.remove(Fhir.key(response));
      }
    }
  }

  private static boolean holdsOnlyStatus(QuestionnaireResponse response, String form) {
    return !response.hasItem()
        || response.getItem().stream()
            .allMatch(item -> (form + STATUS_SUFFIX).equals(item.getLinkId()) && !item.hasItem());
  }

  private static void removeUnusedParties(SubjectRecord record, String why) {
    Set<String> used = new HashSet<>();
    for (Resource resource : record.resources()) {
      Elements.walk(resource, Reference.class, reference -> used.add(reference.getReference()));
    }
    withhold(record, why, party -> Parties.isShared(party) && !used.contains(Fhir.key(party)));
  }

  private static void withhold(SubjectRecord record, String why, Predicate<Resource> which) {
    record.remove(record.resources().stream().filter(which).toList(), Fate.WITHHELD, why);
  }
}

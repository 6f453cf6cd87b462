package org.dm1bridge.core.engine.fhir;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** The resources of a valid transaction, each with an id, and with references by type and id. */
final class SubmittedBundle {
  private static final int MOST_ENTRIES = 5000;
  private static final Pattern RELATIVE =
      Pattern.compile("([A-Z][A-Za-z]+/[A-Za-z0-9.-]{1,64})(/_history/[^/]+)?");

  private final Map<String, Resource> resources = new LinkedHashMap<>();
  private final Map<String, String> places = new HashMap<>();
  private final Map<String, String> keysByAlias = new HashMap<>();

  SubmittedBundle(Bundle bundle, SubmissionFaults faults) {
    if (bundle.getType() != Bundle.BundleType.TRANSACTION
        || !bundle.hasEntry()
        || bundle.getEntry().size() > MOST_ENTRIES) {
      faults.add(
          "not-a-transaction",
          "Bundle",
          "Send a Bundle of type transaction, with 1 to " + MOST_ENTRIES + " entries.");
      return;
    }
    for (int i = 0; i < bundle.getEntry().size(); i++) {
      addEntry(bundle.getEntry().get(i), "Bundle.entry[" + i + "]", faults);
    }
    resources.forEach(
        (key, resource) ->
            Elements.walk(resource, Reference.class, reference -> resolve(reference, key, faults)));
  }

  private void resolve(Reference reference, String ownerKey, SubmissionFaults faults) {
    String target = reference.getReference();
    if (target == null || target.startsWith("#")) {
      return;
    }
    Matcher relative = RELATIVE.matcher(target);
    String key = keysByAlias.getOrDefault(target, relative.matches() ? relative.group(1) : null);
    if (key == null) {
      faults.add(
          "unresolved-reference",
          placeOf(ownerKey),
          "A reference must be the fullUrl of an entry, or a type and id on the target, as in Patient/123.");
    }
    reference.setReference(key).setResource(null);
  }

  private void addEntry(Bundle.BundleEntryComponent entry, String place, SubmissionFaults faults) {
    Resource resource = entry.getResource();
    Bundle.BundleEntryRequestComponent request = entry.getRequest();
    String id = resource == null ? null : resource.getIdElement().getIdPart();
    boolean creates =
        resource != null
            && request.getMethod() == Bundle.HTTPVerb.POST
            && resource.fhirType().equals(request.getUrl());
    boolean updates =
        resource != null
            && id != null
            && request.getMethod() == Bundle.HTTPVerb.PUT
            && (resource.fhirType() + "/" + id).equals(request.getUrl());
    if (resource == null
        || !(creates || updates)
        || request.hasIfMatch()
        || request.hasIfNoneExist()
        || request.hasIfNoneMatch()) {
      faults.add(
          "unsupported-request",
          place + ".request",
          "An entry must POST its resource to its type, or PUT it to its type and id, without conditions.");
      return;
    }
    // With an id of its own, the transaction can be sent again after a lost answer.
    resource.setId(creates ? ResourceIds.of(UUID.randomUUID().toString()) : id);
    String key = Fhir.key(resource);
    boolean twice = resources.put(key, resource) != null;
    for (String alias :
        new String[] {entry.getFullUrl(), id == null ? null : resource.fhirType() + "/" + id}) {
      twice |= alias != null && !key.equals(keysByAlias.computeIfAbsent(alias, unused -> key));
    }
    if (twice) {
      faults.add(
          "duplicate-entry",
          place,
          "Two entries have this id or fullUrl. Send each resource once.");
    }
    places.put(key, place + ".resource");
  }

  /** The resources by type and id, in the bundle's order. */
  Map<String, Resource> resources() {
    return resources;
  }

  /** Where a resource stood in the bundle, as a FHIRPath. */
  String placeOf(String key) {
    return places.getOrDefault(key, "Bundle");
  }

  /** The type and id of everything that a resource refers to. */
  static Set<String> referencesOf(Resource resource) {
    Set<String> keys = new TreeSet<>();
    Elements.walk(
        resource,
        Reference.class,
        reference -> {
          if (isNotBlank(reference.getReference()) && !reference.getReference().startsWith("#")) {
            keys.add(reference.getReference());
          }
        });
    return keys;
  }
}

package org.dm1bridge.core.engine.fhir;

import com.google.common.collect.Maps;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.json.ResourceEncoder;
import org.dm1bridge.core.internal.profile.ProfilePackage;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.internal.profile.RunAudit;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.Resource;

/** The built-in profiles, AuditEvents in their profile, and resources as JSON. */
public final class FhirResources {
  private FhirResources() {}

  /** The canonical URL of each resource type's profile. */
  public static Map<String, String> profileUrls() {
    return Maps.toMap(Profiles.TYPES, Profiles::url);
  }

  /** The profile package's resources of a type, older versions first. They must not be changed. */
  public static Stream<MetadataResource> definitions(String type) {
    return ProfilePackage.builtIn().resources().stream().filter(one -> one.fhirType().equals(type));
  }

  /** The event of an action in a few words, for the caller to give an id and an outcome. */
  public static AuditEvent auditEvent(String what, Purpose purpose, Instant time) {
    return RunAudit.of(what, purpose, null, time);
  }

  /** The resource as one line of JSON. */
  public static String json(Resource resource) {
    return ResourceEncoder.encode(resource);
  }
}

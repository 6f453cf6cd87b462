package org.dm1bridge.core.internal.profile;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.hub.Fhir;
import org.jspecify.annotations.Nullable;

/** The names of the twelve profiles. */
public final class Profiles {
  /** The version that is written. It is the one in mappings/profiles/package.json. */
  static final String VERSION = "1.0.0";

  /** The resource types that have a profile. */
  public static final List<String> TYPES =
      List.of(
          "Patient",
          "RelatedPerson",
          "Encounter",
          "Questionnaire",
          "QuestionnaireResponse",
          "Observation",
          "Condition",
          "MedicationStatement",
          "MedicationRequest",
          "AdverseEvent",
          "Consent",
          "AuditEvent");

  private static final Map<String, String> CLAIMS =
      TYPES.stream()
          .collect(Collectors.toUnmodifiableMap(type -> type, type -> url(type) + "|" + VERSION));

  private Profiles() {}

  /** The canonical URL of a type's profile, without a version. */
  public static String url(String type) {
    return Fhir.BASE + "StructureDefinition/dm1-" + type.toLowerCase(Locale.ROOT);
  }

  /** The {@code meta.profile} of a resource of this type, or null if it has no profile. */
  public static @Nullable String claim(String type) {
    return CLAIMS.get(type);
  }
}

package org.dm1bridge.core.internal.profile.validation;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.ConceptValidationOptions;
import ca.uhn.fhir.context.support.IValidationSupport;
import ca.uhn.fhir.context.support.ValidationSupportContext;
import java.util.Map;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.OperationOutcome.IssueSeverity;
import org.hl7.fhir.r4.model.ValueSet;
import org.jspecify.annotations.Nullable;

/**
 * Answers for what no offline expansion can: a value set that takes in all of SNOMED CT or LOINC,
 * and the codes of such systems, of which only the form is known.
 */
final class OfflineTerminology implements IValidationSupport {
  static final String MALFORMED = "does not have the form of a code of ";

  private final Map<String, MetadataResource> known;
  private final CodeSystems systems;

  /** {@code known} holds the package's resources by canonical URL. */
  OfflineTerminology(Map<String, MetadataResource> known, CodeSystems systems) {
    this.known = known;
    this.systems = systems;
  }

  @Override
  public FhirContext getFhirContext() {
    return Fhir.context();
  }

  @Override
  public boolean isValueSetSupported(ValidationSupportContext context, String url) {
    return known.get(url) instanceof ValueSet set
        && !set.getCompose().hasExclude()
        && set.getCompose().getInclude().stream()
            .noneMatch(part -> part.hasFilter() || part.hasValueSet());
  }

  @Override
  public boolean isCodeSystemSupported(ValidationSupportContext context, @Nullable String url) {
    return url != null
        && !known.containsKey(url)
        && (url.startsWith(Fhir.BASE) || ontology(url) != null);
  }

  private CodeSystems.@Nullable Entry ontology(@Nullable String url) {
    CodeSystems.Entry system = systems.withUrl(url);
    return system == null || system.prefixes().isEmpty() ? null : system;
  }

  @Override
  public @Nullable CodeValidationResult validateCodeInValueSet(
      ValidationSupportContext context,
      ConceptValidationOptions options,
      @Nullable String system,
      @Nullable String code,
      @Nullable String display,
      IBaseResource set) {
    return validateCode(context, options, system, code, display, ((ValueSet) set).getUrl());
  }

  @Override
  public @Nullable CodeValidationResult validateCode(
      ValidationSupportContext context,
      ConceptValidationOptions options,
      @Nullable String system,
      @Nullable String code,
      @Nullable String display,
      @Nullable String setUrl) {
    if (code == null) {
      return null;
    }
    if (setUrl == null || setUrl.isEmpty()) {
      CodeSystems.Entry ontology = ontology(system);
      return ontology == null || ontology.decode(code) != null
          ? valid(code, display)
          : invalid(
                  system + "#" + code + " " + MALFORMED + ontology.title(),
                  IssueSeverity.WARNING,
                  CodeValidationIssueCoding.INVALID_CODE)
              .setCode(code);
    }
    if (!isValueSetSupported(context, setUrl) || !(known.get(setUrl) instanceof ValueSet set)) {
      return null;
    }
    boolean member =
        set.getCompose().getInclude().stream()
            .filter(part -> part.getSystem().equals(system))
            .anyMatch(part -> includes(part, code));
    return member
        ? valid(code, display)
        : invalid(
            system + "#" + code + " is not in " + setUrl,
            IssueSeverity.ERROR,
            CodeValidationIssueCoding.NOT_IN_VS);
  }

  private static boolean includes(ValueSet.ConceptSetComponent part, String code) {
    return !part.hasConcept()
        || part.getConcept().stream().anyMatch(concept -> code.equals(concept.getCode()));
  }

  private static CodeValidationResult valid(String code, @Nullable String display) {
    return new CodeValidationResult().setCode(code).setDisplay(display);
  }

  private static CodeValidationResult invalid(
      String message, IssueSeverity severity, CodeValidationIssueCoding kind) {
    return new CodeValidationResult()
        .setSeverity(severity)
        .setMessage(message)
        .addIssue(
            new CodeValidationIssue(message, severity, CodeValidationIssueCode.CODE_INVALID, kind));
  }
}

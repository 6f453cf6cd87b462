package org.dm1bridge.testing;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.fhir.validation.SingleValidationMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.SnapshotGeneratingValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.r4.model.Resource;

/**
 * HAPI's validator with nothing but base R4: a check that shares no code or definition with the
 * product. It takes ten seconds to load, once in a JVM.
 *
 * <p>Extensions and profiles that R4 does not define are let pass. Whether references resolve is
 * not checked.
 */
public final class BaseR4 {
  private static final int BATCH = 50;
  private static final Pattern ENTRY = Pattern.compile("^Bundle\\.entry\\[(\\d+)]\\.resource");
  private static final Pattern LATER_RELEASE =
      Pattern.compile("http://hl7\\.org/fhir/[56]\\.0/StructureDefinition/extension-");
  private static final FhirContext CONTEXT = FhirContext.forR4Cached();
  private static final FhirValidator VALIDATOR = create();

  private BaseR4() {}

  private static FhirValidator create() {
    FhirInstanceValidator module =
        new FhirInstanceValidator(
            new ValidationSupportChain(
                new DefaultProfileValidationSupport(CONTEXT),
                new CommonCodeSystemsTerminologyService(CONTEXT),
                new InMemoryTerminologyServerValidationSupport(CONTEXT),
                new SnapshotGeneratingValidationSupport(CONTEXT)));
    module.setAnyExtensionsAllowed(true);
    module.setErrorForUnknownProfiles(false);
    return CONTEXT.newValidator().registerValidatorModule(module);
  }

  /** The errors in one resource or Bundle, written as JSON or XML. */
  public static List<String> errors(String text) {
    return errorsIn(text)
        .map(error -> error.getLocationString() + ": " + error.getMessage())
        .toList();
  }

  /** The errors in any number of resources. */
  public static List<String> errors(Collection<? extends Resource> resources) {
    return errorsInJson(
        resources.stream()
            .map(resource -> CONTEXT.newJsonParser().encodeResourceToString(resource))
            .toList());
  }

  /** The errors in the NDJSON files of an output folder. */
  public static List<String> errors(Path folder) {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(one -> one.toString().endsWith(".ndjson")).sorted().toList()) {
        lines.addAll(Files.readAllLines(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (lines.isEmpty()) {
      throw new IllegalArgumentException("There is nothing to validate in " + folder);
    }
    return errorsInJson(lines);
  }

  /**
   * The errors in resources that are each written as JSON. A Bundle of many is validated ten times
   * as fast as each alone.
   */
  public static List<String> errorsInJson(List<String> resources) {
    List<String> errors = new ArrayList<>();
    for (int from = 0; from < resources.size(); from += BATCH) {
      List<String> batch = resources.subList(from, Math.min(resources.size(), from + BATCH));
      StringJoiner bundle =
          new StringJoiner(
              ",", "{\"resourceType\":\"Bundle\",\"type\":\"collection\",\"entry\":[", "]}");
      for (int i = 0; i < batch.size(); i++) {
        bundle.add(
            "{\"fullUrl\":\"urn:uuid:" + new UUID(0, i) + "\",\"resource\":" + batch.get(i) + "}");
      }
      errorsIn(bundle.toString())
          .filter(error -> !isAboutTheWrapper(error))
          .forEach(error -> errors.add(error.getLocationString() + ": " + error.getMessage()));
    }
    return errors;
  }

  private static boolean isAboutTheWrapper(SingleValidationMessage error) {
    return String.valueOf(error.getMessageId()).toLowerCase(Locale.ROOT).startsWith("bundle_")
        && !ENTRY.matcher(error.getLocationString()).find();
  }

  private static Stream<SingleValidationMessage> errorsIn(String text) {
    List<SingleValidationMessage> messages = VALIDATOR.validateWithResult(text).getMessages();
    // The validator gives each pattern half a second by the clock, which a busy machine can miss.
    for (int retries = 0;
        retries < 3
            && messages.stream()
                .anyMatch(one -> one.getMessage().contains("Exception evaluating regex"));
        retries++) {
      messages = VALIDATOR.validateWithResult(text).getMessages();
    }
    return messages.stream()
        .filter(message -> message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0)
        .filter(message -> !"Validation_VAL_Profile_Unknown".equals(message.getMessageId()))
        // HAPI ships no definitions for the extensions that carry elements of R5 and R6.
        .filter(
            message ->
                !"Extension_EXT_Version_Invalid".equals(message.getMessageId())
                    || !LATER_RELEASE.matcher(message.getMessage()).find());
  }
}

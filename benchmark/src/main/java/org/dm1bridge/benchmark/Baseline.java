package org.dm1bridge.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.validation.FhirValidator;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.PrePopulatedValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.SnapshotGeneratingValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;

/**
 * The jobs done with plain HAPI on one thread, against which the product is timed. The arguments
 * are the job, a folder of NDJSON, and the output file for "recode" or the profiles for "validate".
 */
public final class Baseline {
  private interface LineHandler {
    void handle(String line) throws IOException;
  }

  private Baseline() {}

  public static void main(String[] arguments) throws IOException {
    FhirContext context = FhirContext.forR4();
    IParser parser = context.newJsonParser();
    Path folder = Path.of(arguments[1]);
    switch (arguments[0]) {
      case "start" -> {
        try (BufferedReader in = Files.newBufferedReader(folder.resolve("Patient.ndjson"))) {
          parser.parseResource(in.readLine());
        }
      }
      case "parse" -> eachLine(folder, parser::parseResource);
      case "recode" -> {
        try (Writer out = Files.newBufferedWriter(Path.of(arguments[2]), UTF_8)) {
          eachLine(
              folder,
              line ->
                  out.append(parser.encodeResourceToString(parser.parseResource(line)))
                      .append('\n'));
        }
      }
      case "validate" ->
          eachLine(folder, validator(context, Path.of(arguments[2]))::validateWithResult);
      default -> throw new IllegalArgumentException("No such job: " + arguments[0]);
    }
  }

  private static FhirValidator validator(FhirContext context, Path profiles) throws IOException {
    PrePopulatedValidationSupport own = new PrePopulatedValidationSupport(context);
    for (Path file : files(profiles, ".json")) {
      String text = Files.readString(file);
      if (text.contains("\"resourceType\"") && !file.getFileName().toString().startsWith(".")) {
        own.addResource(context.newJsonParser().parseResource(text));
      }
    }
    return context
        .newValidator()
        .registerValidatorModule(
            new FhirInstanceValidator(
                new ValidationSupportChain(
                    new DefaultProfileValidationSupport(context),
                    own,
                    new CommonCodeSystemsTerminologyService(context),
                    new InMemoryTerminologyServerValidationSupport(context),
                    new SnapshotGeneratingValidationSupport(context))));
  }

  private static void eachLine(Path folder, LineHandler handler) throws IOException {
    for (Path file : files(folder, ".ndjson")) {
      try (BufferedReader in = Files.newBufferedReader(file)) {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          handler.handle(line);
        }
      }
    }
  }

  static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }
}

package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Report;
import org.dm1bridge.core.Severity;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicApiTest {
  @TempDir Path temp;

  /** A line of public-api.txt may be added, but never changed or removed once it is released. */
  @Test
  void theSignaturesAreThoseThatArePromised() throws IOException {
    List<String> signatures =
        new ClassFileImporter()
                .withImportOption(
                    location -> location.matches(Pattern.compile(".*/org/dm1bridge/core/[^/]*")))
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("org.dm1bridge.core")
                .stream()
                .map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(PublicApiTest::signaturesOf)
                .map(line -> line.replace("org.dm1bridge.core.", ""))
                .sorted()
                .toList();

    assertThat(signatures).noneMatch(line -> line.contains("internal"));
    assertThat(String.join("\n", signatures) + "\n")
        .isEqualTo(Files.readString(Needs.project("bridge-core/public-api.txt")));
  }

  private static Stream<String> signaturesOf(Class<?> type) {
    return Stream.of(
            Arrays.stream(type.getDeclaredMethods()).map(method -> method.toGenericString()),
            Arrays.stream(type.getDeclaredConstructors()).map(maker -> maker.toGenericString()),
            Arrays.stream(type.getDeclaredFields()).map(field -> field.toGenericString()))
        .flatMap(lines -> lines)
        .filter(line -> line.startsWith("public ") || line.startsWith("protected "));
  }

  @Test
  void theReportSaysWhatReportJsonDoes() throws IOException {
    Path export =
        Files.writeString(
            temp.resolve("export.csv"),
            "record_id,snomedct_422549004,snomedct_399423000\n1,P1,2024-01-15\n2,P2,2024-13-45\n");

    Report report =
        Bridge.convert(
            Conversion.of(export)
                .to("fhir")
                .out(temp.resolve("out"))
                .environment(Map.of("BRIDGE_PSEUDONYM_KEY", "a key for tests")));

    JsonNode json = new Output(temp.resolve("out")).report();
    assertThat(
            List.of(
                report.subjectsRead(),
                report.subjectsWritten(),
                report.subjectsWithheld(),
                report.subjectsRejected()))
        .containsExactly(2L, 2L, 0L, 0L);
    assertThat(report.valuesRead()).isEqualTo(4);
    for (Fate fate : Fate.values()) {
      assertThat(report.values(fate)).isEqualTo(json.at("/values/" + fate.code()).asLong(-1));
    }
    assertThat(report.outputs()).containsEntry("Patient", 2L);
    assertThat(report.hasErrors()).isTrue();
    Report.Group error = report.findings().get(0);
    assertThat(error.severity()).isEqualTo(Severity.ERROR);
    assertThat(error.code()).isEqualTo("invalid-date");
    assertThat(error.field()).isEqualTo("snomedct_399423000");
    assertThat(error.count()).isOne();
    assertThat(error.places())
        .extracting(
            Report.Place::file, Report.Place::line, Report.Place::subject, Report.Place::value)
        .containsExactly(tuple("export.csv", 3, "P2", "2024-13-45"));
  }

  @Test
  void aListenerThatThrowsStopsTheRunAndLeavesNothing() {
    List<String> steps = new ArrayList<>();
    Conversion conversion =
        Conversion.of(Needs.project("samples/registry"))
            .to("sdtm")
            .out(temp.resolve("out"))
            .progress(
                (step, done, total) -> {
                  steps.add(step);
                  if (done == 2) {
                    throw new BridgeException("Cancelled");
                  }
                });

    assertThatThrownBy(() -> Bridge.convert(conversion)).hasMessage("Cancelled");
    assertThat(steps).containsExactly("Reading", "Converting", "Converting");
    assertThat(temp).isEmptyDirectory();
  }
}

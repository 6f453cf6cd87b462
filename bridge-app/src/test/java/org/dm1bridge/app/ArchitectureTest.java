package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT = product();

  private static JavaClasses product() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    String tests =
        ArchitectureTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    return new ClassFileImporter()
        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
        .withImportOption(location -> !location.contains(tests))
        .withImportOption(location -> !location.contains("/org/dm1bridge/testing/"))
        .importPackages("org.dm1bridge");
  }

  @ParameterizedTest
  @EnumSource
  void theProductKeeps(ArchitectureRule rule) {
    rule.rule().check(PRODUCT);
  }

  @ParameterizedTest
  @EnumSource
  void aPlantedBreachFails(ArchitectureRule rule, @TempDir Path folder) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-nowarn", "-d", folder.toString()));
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path")));
    for (Map.Entry<String, String> planted : breachOf(rule).entrySet()) {
      Path source =
          Files.createDirectories(folder.resolve(planted.getKey())).resolve("Planted.java");
      Files.writeString(
          source,
          "package org.dm1bridge."
              + planted.getKey()
              + "; public class Planted { "
              + planted.getValue()
              + " }");
      arguments.add(source.toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    assertThat(
            rule.rule()
                .evaluate(new ClassFileImporter().importPath(folder))
                .getFailureReport()
                .getDetails())
        .anyMatch(violation -> violation.contains("Planted"));
  }

  /** The bodies of classes named Planted, by package. */
  private static Map<String, String> breachOf(ArchitectureRule rule) {
    return switch (rule) {
      case NO_OTHER_MODULES_INTERNALS ->
          Map.of("app.cli", "org.dm1bridge.redcap.internal.Planted[] used;", "redcap.internal", "");
      case NO_PACKAGE_CYCLES ->
          Map.of(
              "cdisc.internal",
              "org.dm1bridge.cdisc.internal.inner.Planted down;",
              "cdisc.internal.inner",
              "org.dm1bridge.cdisc.internal.Planted up;");
      case ADAPTERS_USE_ONLY_THE_SPI -> Map.of("cdisc", "org.dm1bridge.core.engine.Pipeline used;");
      case NOTHING_USES_THE_MODULES_ABOVE_IT ->
          Map.of("cdisc", "org.dm1bridge.redcap.Planted used;", "redcap", "");
      case NO_INTERNAL_TYPE_IN_A_PUBLIC_SIGNATURE ->
          Map.of(
              "core.spi",
              "public void take(java.util.List<org.dm1bridge.core.internal.Planted> all) {}",
              "core.internal",
              "");
      case ONLY_THE_SERVICE_AND_SYNC_KNOW_SPRING ->
          Map.of("app.cli", "org.springframework.context.ApplicationContext used;");
      case ONLY_THE_ENGINE_MAKES_THE_GATE ->
          Map.of(
              "core.internal",
              "Object gate = new org.dm1bridge.core.internal.consent.ConsentGate(null, null, null, null);");
      case EVERY_REFUSAL_HAS_A_CODE ->
          Map.of("redcap", "Object refusal = new org.dm1bridge.core.BridgeException(\"No.\");");
      case NO_HAS_BEFORE_GET_OF_A_PRIMITIVE ->
          Map.of(
              "cdisc",
              "int length(org.hl7.fhir.r4.model.Coding c) { return c.hasCode() ? c.getCode().length() : 0; }");
      case NO_UNSAFE -> Map.of("core.internal", "sun.misc.Unsafe used;");
      case LIBRARIES_SET_NO_SYSTEM_PROPERTY ->
          Map.of("core.spi", "Object before = System.setProperty(\"a\", \"b\");");
    };
  }
}

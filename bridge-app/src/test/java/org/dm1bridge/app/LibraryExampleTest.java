package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryExampleTest {
  @Test
  void theManualsExampleCompilesAndConverts(@TempDir Path temp) throws Exception {
    Matcher example =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Needs.project("docs/install.md")));
    assertThat(example.find()).isTrue();
    Path source = Files.writeString(temp.resolve("Example.java"), example.group(1));
    String library =
        Path.of(Bridge.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            .toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-nowarn", "-cp", library, source.toString()))
        .isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {temp.toUri().toURL()}, getClass().getClassLoader())) {
      String[] arguments = {
        Needs.project("samples/registry").toString(), temp.resolve("out").toString()
      };
      loader
          .loadClass("Example")
          .getMethod("main", String[].class)
          .invoke(null, (Object) arguments);
    }
    assertThat(temp.resolve("out/dm.xpt")).isNotEmptyFile();
  }

  /** Gradle and a wildcard order the libraries differently from Maven. */
  @Test
  void xmlIsReadAndWrittenWhicheverParserIsFirstOnTheClassPath(@TempDir Path temp)
      throws Exception {
    Path input =
        Files.writeString(
            temp.resolve("in.xml"),
            "<Patient xmlns=\"http://hl7.org/fhir\"><id value=\"p\"/><gender value=\"female\"/></Patient>");
    List<String> libraries =
        new ArrayList<>(
            List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)));
    libraries.sort(Comparator.comparing(library -> !library.contains("aalto")));
    assertThat(libraries.get(0)).contains("aalto");
    ProcessBuilder command =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                String.join(File.pathSeparator, libraries),
                Main.class.getName(),
                "convert",
                input.toString(),
                "--to",
                "fhir",
                "--format",
                "xml",
                "--out",
                temp.resolve("out").toString())
            .redirectErrorStream(true);
    command.environment().putAll(Map.of("BRIDGE_PSEUDONYM_KEY", "a key for tests"));

    Process process = command.start();

    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    assertThat(new Output(temp.resolve("out")).data())
        .isEqualTo(Cli.convert(input, "fhir", temp.resolve("usual"), "--format", "xml").data());
  }
}

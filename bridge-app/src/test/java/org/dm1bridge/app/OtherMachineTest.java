package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The output does not depend on a machine's line ends, character set, language or time zone. */
public class OtherMachineTest {
  /** Each step takes the output of the one before. */
  private static final List<String> ROUTE = List.of("sdtm", "fhir", "redcap", "cdash");

  @Test
  void turkishWindowsSettingsAndAFarTimeZoneGiveTheSameBytes(@TempDir Path temp) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dline.separator=\r\n",
                "-Dfile.encoding=windows-1254",
                "-Duser.language=tr",
                "-Duser.country=TR",
                "-Duser.timezone=Pacific/Kiritimati",
                "-Dproject.root=" + System.getProperty("project.root"),
                "-cp",
                System.getProperty("java.class.path"),
                OtherMachineTest.class.getName(),
                temp.resolve("there").toString())
            .redirectErrorStream(true)
            .start();
    convert(temp.resolve("here"));

    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    for (String target : ROUTE) {
      // The manifest has a checksum of every other file.
      String manifest = target + "/report/manifest.txt";
      assertThat(temp.resolve("there/" + manifest))
          .content()
          .contains("report/report.json")
          .isEqualTo(new Output(temp.resolve("here")).text(manifest));
    }
  }

  public static void main(String[] arguments) {
    convert(Path.of(arguments[0]));
  }

  private static void convert(Path folder) {
    Path input = Needs.project("samples/registry");
    for (String target : ROUTE) {
      input = Cli.convert(input, target, folder.resolve(target), "--ledger").folder();
    }
  }
}

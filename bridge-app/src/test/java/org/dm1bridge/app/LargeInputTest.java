package org.dm1bridge.app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large subjects and files take other ways through the product, to the same result. */
class LargeInputTest {

  @TempDir Path temp;

  @Test
  void eachOfASubjectsThousandsOfResultsKeepsItsDate() throws IOException {
    Path file = Files.writeString(temp.resolve("in.ndjson"), String.join("", lines(1, 6_000)));

    List<Map<String, String>> rows =
        Cli.convert(file, "sdtm", temp.resolve("out"), "--format", "csv").rows("lb.csv");

    assertThat(rows)
        .hasSize(6_000)
        .allSatisfy(row -> assertThat(row.get("LBORRES")).isEqualTo("Seen on " + row.get("LBDTC")));
  }

  /** A plain file is read twice where it lies, and any other is copied as it is scanned. */
  @Test
  void aLargeFileGivesTheSameHoweverItIsSaved() throws IOException {
    List<String> lines = lines(60, 70);
    lines.set(4_000, lines.get(4_000).replace("Seen on", "Séance on"));
    String text = String.join("", lines);
    assertThat(text.length()).isGreaterThan(1 << 20);
    Path packed = temp.resolve("packed.ndjson.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(text.getBytes(UTF_8));
    }
    Map<String, String> expected = Cli.convert(packed, "fhir", temp.resolve("packed")).data();
    assertThat(new Output(temp.resolve("packed")).resources("Observation")).hasSize(60 * 70);

    Collections.shuffle(lines, new Random(1));
    Map.of(
            "plain", text.getBytes(UTF_8),
            "windows", ("\uFEFF" + text.replace("\n", "\r\n").strip()).getBytes(UTF_8),
            "western", text.getBytes(ISO_8859_1),
            "shuffled", String.join("\n  ", lines).getBytes(UTF_8))
        .forEach(
            (name, bytes) ->
                assertThat(
                        Cli.convert(
                                write(temp.resolve(name + ".ndjson"), bytes),
                                "fhir",
                                temp.resolve(name))
                            .data())
                    .as(name)
                    .isEqualTo(expected));
  }

  @Test
  void aFileThatChangesDuringTheRunStopsIt() {
    String text = String.join("", lines(2_000, 2));
    Path file = write(temp.resolve("in.ndjson"), text.getBytes(UTF_8));
    Conversion conversion =
        Conversion.of(file)
            .to("fhir")
            .out(temp.resolve("out"))
            .progress(
                (step, done, total) -> {
                  if (done == 1) {
                    write(file, text.replace("2000-", "2001-").getBytes(UTF_8));
                  }
                });

    assertThatThrownBy(() -> Bridge.convert(conversion))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("in.ndjson: the file changed");
    assertThat(temp.resolve("out")).doesNotExist();
  }

  private static Path write(Path file, byte[] bytes) {
    try {
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> lines(int subjects, int results) {
    List<String> lines = new ArrayList<>();
    for (int subject = 0; subject < subjects; subject++) {
      lines.add("{\"resourceType\":\"Patient\",\"id\":\"p" + subject + "\"}\n");
      for (int i = 0; i < results; i++) {
        String day = LocalDate.of(2000, 1, 1).plusDays(i).toString();
        lines.add(observation("p" + subject, i, day, "Seen on " + day));
      }
    }
    return lines;
  }

  static String observation(String patient, int number, String day, String result) {
    return """
        {"resourceType":"Observation","id":"%s-%d","status":"final",\
        "category":[{"coding":[{"system":"http://terminology.hl7.org/CodeSystem/observation-category","code":"laboratory"}]}],\
        "code":{"text":"Smear"},"subject":{"reference":"Patient/%s"},"effectiveDateTime":"%s","valueString":"%s"}
        """
        .formatted(patient, number, patient, day, result);
  }
}

package org.dm1bridge.core.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputExpanderTest {
  private static final byte[] TABLE = "a,b\n1,2\n".getBytes(UTF_8);

  @TempDir Path folder;

  private static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static List<String> names(Path... paths) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return InputExpander.expand(List.of(paths), null, scratch).files().stream()
          .map(InputFile::name)
          .toList();
    }
  }

  private List<String> namesIn(byte[] zip) throws IOException {
    return names(Files.write(folder.resolve("in.zip"), zip));
  }

  @Test
  void opensZipsAndPassesOverWhatIsNotData() throws IOException {
    byte[] zip =
        zip(
            Map.of(
                "x/data.csv",
                TABLE,
                "x/more.zip",
                zip(Map.of("b.csv", TABLE)),
                "__MACOSX/x/data.csv",
                TABLE,
                "x/.DS_Store",
                TABLE,
                "x/out/report/report.json",
                TABLE,
                "x/out/report/ledger.csv",
                TABLE,
                "report/own.csv",
                TABLE));
    assertThat(namesIn(zip))
        .containsExactly("in.zip/report/own.csv", "in.zip/x/data.csv", "in.zip/x/more.zip/b.csv");
  }

  @Test
  void countsAFileOnce() throws IOException {
    Path file = Files.write(folder.resolve("a.csv"), TABLE);
    assertThat(names(file, folder, folder.resolve("./a.csv"))).containsExactly("a.csv");
  }

  @Test
  void refusesZipsThatEscapeOrSwell() throws IOException {
    assertThatThrownBy(() -> namesIn(zip(Map.of("../up.csv", TABLE))))
        .hasMessageContaining("outside the zip");
    assertThatThrownBy(() -> namesIn(zip(Map.of(folder.resolve("up.csv").toString(), TABLE))))
        .hasMessageContaining("outside the zip");
    assertThat(folder.resolve("up.csv")).doesNotExist();
    assertThatThrownBy(() -> namesIn(zip(Map.of("big.csv", new byte[70 << 20]))))
        .hasMessageContaining("500 times");
    byte[] deep = zip(Map.of("a", zip(Map.of("b", zip(Map.of("c", zip(Map.of("d.csv", TABLE))))))));
    assertThatThrownBy(() -> namesIn(deep)).hasMessageContaining("3 deep");
    assertThatThrownBy(() -> namesIn(Arrays.copyOf(deep, deep.length - 30)))
        .hasMessageContainingAll("in.zip", "cut off");
  }
}

package org.dm1bridge.cdisc.internal.xpt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.tabular.store.Rows;
import org.junit.jupiter.api.Test;

class XptFormatTest {
  private final List<Finding> findings = new ArrayList<>();

  private byte[] bytes(Column.Type type, String... values) throws IOException {
    Dataset dataset =
        Dataset.read(
            "t.xpt",
            "T",
            "Test",
            List.of(Column.of("V", "Value", type)),
            Rows.of(Stream.of(values).map(value -> new String[] {value}).toList()));
    DatasetStats survey = new DatasetStats(dataset);
    dataset.rows().forEach(survey);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    XptWriter.write(
        new DatasetLayout(dataset, survey, Map.of()), Instant.EPOCH, out, findings::add);
    return out.toByteArray();
  }

  private List<String> read(byte[] bytes) throws IOException {
    Path path = Files.write(Files.createTempFile("test", ".xpt"), bytes);
    try {
      InputFile file = InputFile.of(path);
      List<String> values = new ArrayList<>();
      for (Dataset dataset : XptReader.read(file)) {
        dataset.rows().forEach((cells, line) -> values.add(cells[0]));
      }
      findings.addAll(file.notes());
      return values;
    } finally {
      Files.delete(path);
    }
  }

  @Test
  void tellsZeroMissingAndOneApart() throws IOException {
    byte[] file = bytes(Column.Type.NUMBER, "7", "7", "7", "7");
    ByteBuffer.wrap(file, file.length - 80, 32)
        .putLong(0)
        .putLong(0x2E00000000000000L)
        .putLong(0x4100000000000000L)
        .putLong(0x4110000000000000L);
    assertThat(read(file)).containsExactly("0", "", "", "1");
    assertThat(IbmFloat.encode(0.1)).isEqualTo(0x401999999999999AL);
    assertThat(IbmFloat.encode(-1)).isEqualTo(0xC110000000000000L);
  }

  @Test
  void paddingIsNotRows() throws IOException {
    byte[] file = bytes(Column.Type.TEXT, "ABCDEFGH", "B");
    assertThat(read(file)).containsExactly("ABCDEFGH", "B");
    Arrays.fill(file, file.length - 64, file.length, (byte) 0);
    assertThat(read(file)).containsExactly("ABCDEFGH", "B");
  }

  @Test
  void neverCutsSilentlyOrWithinACharacter() throws IOException {
    assertThat(read(bytes(Column.Type.TEXT, "a".repeat(199) + "é")))
        .containsExactly("a".repeat(199));
    assertThat(findings).extracting(Finding::code).containsExactly("text-cut");
  }

  @Test
  void reportsNumbersThatItCannotHold() throws IOException {
    assertThat(
            read(
                bytes(
                    Column.Type.NUMBER,
                    "1e80",
                    "1e-400",
                    "9007199254740993",
                    "0.12345678901234567891",
                    "8.549999999999999")))
        .containsExactly("", "", "", "0.12345678901234568", "8.549999999999999");
    assertThat(findings)
        .extracting(Finding::code)
        .containsExactly(
            "number-out-of-range", "number-out-of-range", "number-out-of-range", "number-rounded");
  }

  @Test
  void readsBothUtf8AndWindows1252() throws IOException {
    assertThat(read(bytes(Column.Type.TEXT, "café"))).containsExactly("café");
    byte[] file = bytes(Column.Type.TEXT, "cafe");
    file[file.length - 77] = (byte) 0xE9;
    assertThat(read(file)).containsExactly("café");
    assertThat(findings).extracting(Finding::code).containsExactly("encoding-assumed");
  }

  @Test
  void readsEveryMember() throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.write(bytes(Column.Type.TEXT, "first"));
    byte[] second = bytes(Column.Type.NUMBER, "2");
    both.write(second, 240, second.length - 240);
    assertThat(read(both.toByteArray())).containsExactly("first", "2");
  }

  @Test
  void namesWhatItCannotRead() throws IOException {
    byte[] whole = bytes(Column.Type.TEXT, "x".repeat(150), "y".repeat(150));
    for (int length : new int[] {30, 400, 700, whole.length - 80, whole.length - 1}) {
      assertThatThrownBy(() -> read(Arrays.copyOf(whole, length)))
          .hasMessageContaining("truncated");
    }
    assertThatThrownBy(() -> read("**COMPRESSED** ".repeat(9).getBytes(StandardCharsets.US_ASCII)))
        .hasMessageContaining("CPORT");
    assertThatThrownBy(() -> read(XptFormat.header("LIBV8").getBytes(StandardCharsets.US_ASCII)))
        .hasMessageContaining("version 8");
  }

  @Property(seed = "5", tries = 2000)
  void everyDoubleInRangeComesBack(@ForAll long bits) {
    double value = Math.scalb((double) bits, (int) (bits % 180));
    assertThat(IbmFloat.decode(IbmFloat.encode(value))).isEqualTo(value);
  }

  @Property(seed = "5", tries = 60)
  void decimalsComeBack(@ForAll int unscaled, @ForAll byte scale) throws IOException {
    String number = BigDecimal.valueOf(unscaled, Math.abs(scale % 12)).toPlainString();
    assertThat(read(bytes(Column.Type.NUMBER, number)))
        .containsExactly(NumberText.canonical(number));
  }
}

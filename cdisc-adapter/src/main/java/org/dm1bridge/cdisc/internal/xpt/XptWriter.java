package org.dm1bridge.cdisc.internal.xpt;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/** Writes one dataset as a SAS transport file, version 5, with its text in UTF-8. */
public final class XptWriter {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("ddMMMyy:HH:mm:ss", Locale.US).withZone(ZoneOffset.UTC);
  private static final String ZEROS = "0".repeat(30);

  private static final Finding TEXT_CUT =
      Finding.error(
          "text-cut",
          "XPT holds 200 bytes of a value, so this one was cut. Shorten it, or choose the format JSON.");
  private static final Finding ROUNDED =
      Finding.warning(
          "number-rounded",
          "XPT holds about 16 digits of a number, so its last decimals were rounded. The format JSON keeps them.");
  private static final Finding OUT_OF_RANGE =
      Finding.error(
          "number-out-of-range",
          "XPT cannot hold this as a number, so it is missing there. Check the value, or choose the format JSON.");

  /** A double holds any decimal of this many digits. */
  private static final int SAFE_DIGITS = 15;

  private final Dataset dataset;
  private final OutputStream out;
  private final Consumer<Finding> findings;
  private final int[] widths;
  private final byte[] row;

  /** The cells that {@link #row} holds exactly. The next row need not encode equal ones again. */
  private final @Nullable String[] encoded;

  private final ByteBuffer numbers;
  private final int subjectAt;
  private long written;

  private XptWriter(DatasetLayout layout, OutputStream out, Consumer<Finding> findings) {
    dataset = layout.dataset();
    this.out = out;
    this.findings = findings;
    widths = dataset.columns().stream().mapToInt(column -> width(column, layout)).toArray();
    row = new byte[Arrays.stream(widths).sum()];
    encoded = new String[widths.length];
    numbers = ByteBuffer.wrap(row);
    subjectAt = dataset.indexOf("USUBJID");
  }

  /** Writes the dataset, and reports each value that the format cannot hold. */
  public static void write(
      DatasetLayout layout, Instant createdAt, OutputStream out, Consumer<Finding> findings)
      throws IOException {
    XptWriter writer = new XptWriter(layout, out, findings);
    writer.writeHeaders(STAMP.format(createdAt).toUpperCase(Locale.ROOT));
    layout.dataset().rows().forEach(writer::writeRow);
    writer.pad();
  }

  private static int width(Column column, DatasetLayout layout) {
    return column.isNumber()
        ? Long.BYTES
        : Math.min(layout.length(column), XptFormat.LONGEST_VALUE);
  }

  private void writeHeaders(String stamp) throws IOException {
    String system = "9.4     Java    " + " ".repeat(24) + stamp;
    writeRecord(XptFormat.header("LIBRARY") + ZEROS);
    writeRecord("SAS     SAS     SASLIB  " + system);
    writeRecord(stamp);
    writeRecord(XptFormat.header("MEMBER") + "000000000000000001600000000140");
    writeRecord(XptFormat.header("DSCRPTR") + ZEROS);
    writeRecord("SAS     " + name(dataset.name()) + "SASDATA " + system);
    writeRecord(stamp + " ".repeat(16) + label(dataset.label()));
    writeRecord(
        XptFormat.header("NAMESTR")
            + String.format(Locale.ROOT, "000000%04d", widths.length)
            + "0".repeat(20));
    int offset = 0;
    for (int i = 0; i < widths.length; i++) {
      Column column = dataset.columns().get(i);
      ByteBuffer namestr = ByteBuffer.allocate(XptFormat.NAMESTR);
      namestr
          .putShort((short) (column.isNumber() ? 1 : 2))
          .putShort((short) 0)
          .putShort((short) widths[i])
          .putShort((short) (i + 1));
      namestr.put(ascii(name(column.name()) + label(column.label()) + padded("", XptFormat.NAME)));
      namestr.put(72, ascii(padded("", XptFormat.NAME))).putInt(84, offset);
      put(namestr.array());
      offset += widths[i];
    }
    pad();
    writeRecord(XptFormat.header("OBS") + ZEROS);
  }

  private String name(String name) {
    if (name.length() > XptFormat.NAME || !Ascii.isPlain(name)) {
      throw new BridgeException(
          "table-mistake",
          "%s: XPT cannot hold the name %s. Give it at most 8 ASCII characters in its mapping table."
              .formatted(dataset.name(), name));
    }
    return padded(name, XptFormat.NAME);
  }

  private String label(String label) {
    String plain = Ascii.of(label);
    if (plain.length() > XptFormat.LABEL) {
      findings.accept(
          Finding.warning(
                  "label-cut",
                  "XPT holds 40 characters of a label, so this one was cut. Shorten it in its mapping table.")
              .at(dataset.file(), 0)
              .quoting(label));
    }
    return padded(plain.substring(0, Math.min(plain.length(), XptFormat.LABEL)), XptFormat.LABEL);
  }

  private void writeRow(String[] cells, int line) throws IOException {
    int offset = 0;
    for (int i = 0; i < widths.length; offset += widths[i++]) {
      if (cells[i].equals(encoded[i])) {
        continue;
      }
      encoded[i] = cells[i];
      if (dataset.columns().get(i).isNumber()) {
        numbers.putLong(offset, cells[i].isEmpty() ? IbmFloat.MISSING : number(cells, i, line));
      } else {
        byte[] text = cells[i].getBytes(StandardCharsets.UTF_8);
        int length = Math.min(text.length, widths[i]);
        if (length < text.length) {
          while ((text[length] & 0xC0) == 0x80) {
            length--;
          }
          report(TEXT_CUT, cells, i, line);
        }
        System.arraycopy(text, 0, row, offset, length);
        Arrays.fill(row, offset + length, offset + widths[i], (byte) ' ');
      }
    }
    put(row);
  }

  private long number(String[] cells, int column, int line) {
    String cell = cells[column];
    if (cell.length() <= SAFE_DIGITS && cell.charAt(0) > '0' && NumberText.isInteger(cell)) {
      return IbmFloat.encode((double) Long.parseLong(cell));
    }
    double value = NumberText.isNumber(cell) ? Double.parseDouble(cell) : Double.NaN;
    boolean fits = IbmFloat.holds(value) && (value != 0 || new BigDecimal(cell).signum() == 0);
    if (fits && cell.length() > SAFE_DIGITS) {
      BigDecimal given = new BigDecimal(cell).stripTrailingZeros();
      if (new BigDecimal(value).round(new MathContext(given.precision())).compareTo(given) != 0) {
        // Decimals may be rounded, but the digits of a whole number may not.
        fits = Math.abs(value) < 0x1p53;
        if (fits) {
          report(ROUNDED, cells, column, line);
        }
      }
    }
    if (!fits) {
      report(OUT_OF_RANGE, cells, column, line);
    }
    return fits ? IbmFloat.encode(value) : IbmFloat.MISSING;
  }

  private void report(Finding finding, String[] cells, int column, int line) {
    encoded[column] = null;
    findings.accept(
        finding
            .at(dataset.file(), line)
            .about(subjectAt < 0 ? null : cells[subjectAt])
            .in(dataset.columns().get(column).name())
            .quoting(cells[column]));
  }

  private void writeRecord(String text) throws IOException {
    put(ascii(padded(text, XptFormat.RECORD)));
  }

  private void pad() throws IOException {
    put(ascii(" ".repeat(XptFormat.padding(written))));
  }

  private void put(byte[] bytes) throws IOException {
    out.write(bytes);
    written += bytes.length;
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(width - text.length());
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}

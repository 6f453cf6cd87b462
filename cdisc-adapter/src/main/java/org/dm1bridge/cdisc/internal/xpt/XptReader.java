package org.dm1bridge.cdisc.internal.xpt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.SasTime;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;

/** Reads the datasets of a SAS transport file, version 5. */
public final class XptReader {
  private static final String COMPRESSED = "**COMPRESSED**";
  private static final byte[] MEMBER =
      XptFormat.header("MEMBER").getBytes(StandardCharsets.US_ASCII);

  private final InputFile file;
  private final InputStream in;
  private final XptTextDecoder text;
  private final byte[] record = new byte[XptFormat.RECORD];
  private long position;

  private XptReader(InputFile file, InputStream in) {
    this.file = file;
    this.in = in;
    text = new XptTextDecoder(file);
  }

  /**
   * Whether the file is or is named like any SAS data file, so that a refusal can say which kind.
   */
  public static boolean recognises(InputFile file) throws IOException {
    String start = start(file);
    String name = file.name().toLowerCase(Locale.ROOT);
    return start.startsWith("HEADER RECORD*")
        || start.startsWith(COMPRESSED)
        || name.endsWith(".sas7bdat")
        || (name.endsWith(".xpt") && !start.contains(",") && !start.startsWith("{"));
  }

  private static String start(InputFile file) throws IOException {
    try (InputStream in = file.open()) {
      return new String(in.readNBytes(XptFormat.RECORD), StandardCharsets.ISO_8859_1);
    }
  }

  /**
   * The file's datasets. It is read through once to find them, since it stores no row count.
   *
   * @throws BridgeException if it is truncated, damaged, or of another of SAS's formats
   */
  public static List<Dataset> read(InputFile file) throws IOException {
    checkVersion(file);
    try (InputStream in = file.open()) {
      XptReader reader = new XptReader(file, in);
      reader.readBytes(3 * XptFormat.RECORD);
      reader.expect("MEMBER");
      List<Dataset> datasets = new ArrayList<>();
      do {
        datasets.add(reader.readMember());
      } while (reader.atMember());
      return datasets;
    }
  }

  private static void checkVersion(InputFile file) throws IOException {
    String start = start(file);
    String advice =
        " Save the data as XPT version 5 (LIBNAME XPORT in SAS, or write_xpt(version = 5) in R), Dataset-JSON or CSV.";
    if (start.startsWith(COMPRESSED)) {
      throw file.unreadable("this is a SAS CPORT file, which only SAS can read." + advice);
    }
    if (start.startsWith(XptFormat.header("LIBV8"))) {
      throw file.unreadable("this is a SAS transport file of version 8 or 9." + advice);
    }
    if (start.isEmpty()) {
      throw file.unreadable("the file is empty.");
    }
    if (!start.startsWith(XptFormat.header("LIBRARY"))
        && !XptFormat.header("LIBRARY").startsWith(start)) {
      throw file.unreadable("this is not a SAS transport file." + advice);
    }
  }

  /** Reads on from a member's header record to the next one, or to the end of the file. */
  private Dataset readMember() throws IOException {
    int namestrSize = digits(74, 4);
    expect("DSCRPTR");
    byte[] descriptor = readBytes(2 * XptFormat.RECORD);
    expect("NAMESTR");
    int count = digits(54, 4);
    if (count == 0 || namestrSize < 88 || namestrSize > XptFormat.NAMESTR) {
      throw damaged();
    }
    List<Column> columns = new ArrayList<>();
    List<XptRows.Field> fields = new ArrayList<>();
    int width = 0;
    for (int i = 0; i < count; i++) {
      byte[] namestr = readBytes(namestrSize);
      ByteBuffer numbers = ByteBuffer.wrap(namestr);
      boolean number = numbers.getShort(0) == 1;
      int length = numbers.getShort(4);
      if (length < 1 || (number && length > Long.BYTES) || width + length > InputLimits.ROW) {
        throw damaged();
      }
      String name = text.decode(namestr, 8, XptFormat.NAME).toUpperCase(Locale.ROOT);
      String label = text.decode(namestr, 16, XptFormat.LABEL);
      SasTime time = number ? SasTime.of(name, text.decode(namestr, 56, XptFormat.NAME)) : null;
      columns.add(
          Column.of(name, label, number && time == null ? Column.Type.NUMBER : Column.Type.TEXT));
      fields.add(new XptRows.Field(number, time, numbers.getInt(84), length));
      width += length;
    }
    readBytes(XptFormat.padding(position));
    expect("OBS");
    long start = position;
    long rows = countRows(width);
    return Dataset.read(
        file.name(),
        text.decode(descriptor, 8, XptFormat.NAME),
        text.decode(descriptor, XptFormat.RECORD + 32, XptFormat.LABEL),
        columns,
        new XptRows(file, start, rows, XptRows.positioned(fields, width), width));
  }

  /** Reads to the end of the member. Blank rows that start within the last record are padding. */
  private long countRows(int width) throws IOException {
    long length = 0;
    long filled = 0;
    while (nextRecord() && !atMember()) {
      int end = XptTextDecoder.trimmedEnd(record, 0, XptFormat.RECORD);
      filled = end == 0 ? filled : length + end;
      length += XptFormat.RECORD;
    }
    long rows = length / width;
    if (filled > rows * width) {
      throw truncated();
    }
    while (rows > 0
        && (rows - 1) * width >= filled
        && length - (rows - 1) * width < XptFormat.RECORD) {
      rows--;
    }
    return rows;
  }

  private boolean atMember() {
    return Arrays.equals(record, 0, MEMBER.length, MEMBER, 0, MEMBER.length);
  }

  private boolean nextRecord() throws IOException {
    int read = in.readNBytes(record, 0, XptFormat.RECORD);
    if (read != 0 && read < XptFormat.RECORD) {
      throw truncated();
    }
    position += read;
    if (read == 0) {
      Arrays.fill(record, (byte) ' ');
    }
    return read != 0;
  }

  private void expect(String kind) throws IOException {
    if (!nextRecord()) {
      throw truncated();
    }
    if (!new String(record, StandardCharsets.ISO_8859_1).startsWith(XptFormat.header(kind))) {
      throw damaged();
    }
  }

  private byte[] readBytes(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw truncated();
    }
    position += count;
    return bytes;
  }

  private int digits(int offset, int count) {
    String digits = new String(record, offset, count, StandardCharsets.ISO_8859_1).strip();
    if (!NumberText.isInteger(digits) || digits.startsWith("-")) {
      throw damaged();
    }
    return Integer.parseInt(digits);
  }

  private BridgeException truncated() {
    return file.unreadable(
        "this XPT file is truncated: it ends in the middle of a header or a row. Copy or export it again.");
  }

  private BridgeException damaged() {
    return file.unreadable(
        "this XPT file has a damaged header, as happens when one is transferred as text. Copy or export it again.");
  }
}

package org.dm1bridge.benchmark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;

/** Inputs that are hard on memory. */
final class HardInputs {
  private static final Pattern MONTH = Pattern.compile("(?<=\\b\\d{4}-)\\d\\d(?=-\\d\\d\\b)");

  private static final int XPT_RECORD_BYTES = 80;
  private static final int XPT_COUNT_OFFSET = 7 * XPT_RECORD_BYTES + 54;
  private static final int XPT_DESCRIPTORS_OFFSET = 8 * XPT_RECORD_BYTES;
  private static final int XPT_DESCRIPTOR_BYTES = 140;

  private HardInputs() {}

  /** Puts a file's lines in random order, under its header. No cell of the sample spans lines. */
  static void shuffle(Path file, int headerLines) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(file));
    Collections.shuffle(lines.subList(headerLines, lines.size()), new Random(1));
    Files.write(file, lines);
  }

  /** Puts the rows of a transport file with one dataset in random order. */
  static void shuffleXpt(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int variables =
        Integer.parseInt(new String(bytes, XPT_COUNT_OFFSET, 4, StandardCharsets.US_ASCII));
    int width = 0;
    for (int i = 0; i < variables; i++) {
      width +=
          ByteBuffer.wrap(bytes).getShort(XPT_DESCRIPTORS_OFFSET + i * XPT_DESCRIPTOR_BYTES + 4);
    }
    int start =
        XPT_DESCRIPTORS_OFFSET
            + (variables * XPT_DESCRIPTOR_BYTES + XPT_RECORD_BYTES - 1)
                / XPT_RECORD_BYTES
                * XPT_RECORD_BYTES
            + XPT_RECORD_BYTES;
    // What might be the last record's padding stays where it is.
    int rows = Math.max(0, bytes.length - start - XPT_RECORD_BYTES) / width;
    Random random = new Random(1);
    for (int i = rows - 1; i > 0; i--) {
      ArrayUtils.swap(bytes, start + i * width, start + random.nextInt(i + 1) * width, width);
    }
    Files.write(file, bytes);
  }

  /** Copies an export with the month 13 in every date. */
  static void breakDates(Path sample, Path folder) throws IOException {
    Files.createDirectories(folder);
    Files.copy(sample.resolve("dictionary.csv"), folder.resolve("dictionary.csv"));
    try (BufferedReader in = Files.newBufferedReader(sample.resolve("records.csv"));
        Writer out = Files.newBufferedWriter(folder.resolve("records.csv"))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        out.append(MONTH.matcher(line).replaceAll("13")).append('\n');
      }
    }
  }

  /** Writes an export of one subject with this many HbA1c results, each on a complete form. */
  static Path oneSubject(Path folder, int observations) throws IOException {
    Random random = new Random(1);
    try (Writer out =
        Files.newBufferedWriter(Files.createDirectories(folder).resolve("records.csv"))) {
      out.write(
          """
    record_id,redcap_repeat_instrument,redcap_repeat_instance,snomedct_422549004,measurement_category,\
    measurement_status,ncit_c60819,ncit_c25712,ncit_c92571,ncit_c82577,rarelink_6_3_measurements_complete
    1,,,P1,,,,,,,
    """);
      for (int i = 1; i <= observations; i++) {
        out.write(
            String.format(
                Locale.ROOT,
                "1,rarelink_6_3_measurements,%d,,laboratory,final,4548-4,%.3f,UO_0000187,%s,2\n",
                i,
                random.nextDouble(3, 12),
                LocalDate.of(2000, 1, 1).plusDays(random.nextInt(9000))));
      }
    }
    return folder;
  }
}

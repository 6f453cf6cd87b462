package org.dm1bridge.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.FileUtils;

/**
 * Scores what {@code bridge map} writes against a dictionary's {@code labels.csv}. Run it with
 * {@code benchmark/run map [--misses] [FOLDER...]}.
 */
final class MapScore {
  private static final Path LABELLED = Path.of("../shared/data/dictionaries");
  private static final CSVFormat CSV =
      CSVFormat.RFC4180.builder().setHeader().setSkipHeaderRecord(true).get();

  /** How many of some cases were right. */
  private static final class Share {
    private int right;
    private int all;

    void count(boolean isRight) {
      right += isRight ? 1 : 0;
      all++;
    }

    @Override
    public String toString() {
      return all == 0
          ? "none"
          : String.format(Locale.ROOT, "%d of %d (%.1f%%)", right, all, 100.0 * right / all);
    }
  }

  private final Share precision = new Share();
  private final Share found = new Share();
  private final Share variablesFound = new Share();
  private final Share units = new Share();
  private final List<String> misses = new ArrayList<>();

  static void print(List<String> arguments) throws IOException, InterruptedException {
    List<Path> folders =
        arguments.stream().filter(word -> !word.equals("--misses")).map(Path::of).toList();
    System.out.println(
        "| dictionary | proposals right | labelled fields found | SDTM variables found | units right |");
    System.out.println("|---|---|---|---|---|");
    MapScore all = new MapScore();
    for (Path folder : folders.isEmpty() ? labelledFolders() : folders) {
      MapScore one = new MapScore();
      Map<String, CSVRecord> draft = draft(folder);
      for (CSVRecord row : read(folder.resolve("labels.csv"))) {
        FieldLabel label = new FieldLabel(row.get("field"), row.get("target"), row.get("unit"));
        CSVRecord proposal = draft.get(label.field());
        String targets = proposal == null ? "" : proposal.get("target");
        String unit = proposal == null ? "" : proposal.get("unit");
        one.add(label, targets, unit);
        all.add(label, targets, unit);
      }
      one.printRow(String.valueOf(folder.getFileName()));
    }
    all.printRow("all");
    if (arguments.contains("--misses")) {
      all.misses.forEach(System.out::println);
    }
  }

  private static List<Path> labelledFolders() throws IOException {
    try (Stream<Path> folders = Files.list(LABELLED)) {
      return folders.filter(one -> Files.exists(one.resolve("labels.csv"))).sorted().toList();
    }
  }

  private static Map<String, CSVRecord> draft(Path folder)
      throws IOException, InterruptedException {
    Path work = Files.createTempDirectory("dm1-map-");
    try {
      List<String> command = new ArrayList<>(List.of("./bridge", "map"));
      Stream.of("dictionary.csv", "records.csv")
          .map(folder::resolve)
          .filter(Files::exists)
          .forEach(input -> command.add(input.toString()));
      command.addAll(List.of("--out", work.resolve("fields.csv").toString()));
      Timing.of(command, "", 0);
      Map<String, CSVRecord> rows = new HashMap<>();
      read(work.resolve("fields.csv")).forEach(row -> rows.put(row.get("field"), row));
      return rows;
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
  }

  private static List<CSVRecord> read(Path file) throws IOException {
    try (CSVParser parser = CSVParser.parse(Files.readString(file).replace("\uFEFF", ""), CSV)) {
      return parser.getRecords();
    }
  }

  private void add(FieldLabel label, String cell, String unit) {
    // Consent to something optional is no standard target.
    List<String> targets =
        Stream.of(cell.split("; ", -1))
            .filter(target -> !target.isEmpty() && !target.startsWith("consent["))
            .toList();
    if (!label.isScored() || (targets.isEmpty() && !label.hasTarget())) {
      return;
    }
    boolean right = label.accepts(targets);
    if (!targets.isEmpty()) {
      precision.count(right);
    }
    if (label.hasTarget()) {
      found.count(right);
    }
    if (FieldLabel.isVariable(label.target())) {
      variablesFound.count(right);
    }
    if (right && !label.unit().isEmpty()) {
      units.count(label.hasUnit(unit));
    }
    if (!right) {
      note(targets.isEmpty() ? "missed" : "wrong", label, cell, label.target());
    } else if (!label.unit().isEmpty() && !label.hasUnit(unit)) {
      note("unit", label, unit, label.unit());
    } else if (!label.isWordedLike(targets)) {
      note("right, in other words", label, cell, label.target());
    }
  }

  private void note(String kind, FieldLabel label, String proposed, String labelled) {
    misses.add("%s: %s is \"%s\", labelled %s".formatted(kind, label.field(), proposed, labelled));
  }

  private void printRow(String name) {
    System.out.printf(
        "| %s | %s | %s | %s | %s |%n", name, precision, found, variablesFound, units);
  }
}

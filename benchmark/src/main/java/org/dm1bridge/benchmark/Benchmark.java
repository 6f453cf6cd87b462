package org.dm1bridge.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * Prints the tables of docs/performance.md. Run it with {@code benchmark/run [speed] [validate]
 * [scale] [hard]}.
 */
public final class Benchmark {
  private static final int SUBJECTS = 5_000;
  private static final int VALIDATED_RESOURCES = 20_000;
  private static final int ROUNDS = Integer.getInteger("rounds", 3);
  private static final String SMALL_HEAP = "-Xmx512m";
  private static final List<String> DIRECTIONS =
      List.of("REDCap → FHIR", "FHIR → REDCap", "FHIR → SDTM", "SDTM → FHIR");

  private final Path work;

  private Benchmark(Path work) {
    this.work = work;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length > 0 && arguments[0].equals("map")) {
      MapScore.print(List.of(arguments).subList(1, arguments.length));
      return;
    }
    List<String> parts =
        List.of(
            arguments.length == 0
                ? new String[] {"speed", "validate", "scale", "hard"}
                : arguments);
    Benchmark benchmark = new Benchmark(Files.createTempDirectory("dm1-benchmark-"));
    try {
      if (parts.contains("speed") || parts.contains("validate")) {
        System.out.println(
            "| job | DM1 Bridge | baseline | ratio | target |\n|---|---|---|---|---|");
      }
      if (parts.contains("speed")) {
        benchmark.speed();
      }
      if (parts.contains("validate")) {
        benchmark.validate();
      }
      if (parts.contains("scale")) {
        benchmark.scale();
      }
      if (parts.contains("hard")) {
        benchmark.hard();
      }
    } finally {
      FileUtils.deleteDirectory(benchmark.work.toFile());
    }
  }

  private void speed() throws IOException, InterruptedException {
    Path sample = sample("sample", SUBJECTS);
    Path fhir = work.resolve("fhir");
    compare(
        "REDCap CSV → FHIR NDJSON",
        convert(sample, "fhir", fhir),
        baseline("recode", fhir, work.resolve("recoded")),
        0.7,
        ROUNDS);
    compare(
        String.format(
            Locale.ROOT, "FHIR NDJSON (%,d resources) → SDTM package", countResources(fhir)),
        convert(fhir, "sdtm", work.resolve("sdtm")),
        baseline("parse", fhir),
        1.5,
        ROUNDS);
    compare(
        "the README's command",
        convert(Path.of("samples/registry"), "sdtm", work.resolve("readme")),
        baseline("start", fhir),
        2,
        2 * ROUNDS + 1);
  }

  private void validate() throws IOException, InterruptedException {
    // A first, small conversion shows how many subjects give the wanted number of resources.
    Path fhir = work.resolve("validated");
    Timing.of(convert(sample("probe", 100), "fhir", fhir), "", 0);
    Timing.of(
        convert(
            sample("few", (int) (100L * VALIDATED_RESOURCES / countResources(fhir))), "fhir", fhir),
        "",
        0);
    compare(
        String.format(Locale.ROOT, "`validate`, %,d resources", countResources(fhir)),
        bridge("validate", fhir),
        baseline("validate", fhir, "mappings/profiles"),
        0.1,
        1);
  }

  private void scale() throws IOException, InterruptedException {
    System.out.println(
        "\n| with "
            + SMALL_HEAP
            + ", rows shuffled | 5,000 subjects | 50,000 subjects | ratio (target 11) |\n|---|---|---|---|");
    List<Timing> small = timeEachDirection(sample("scale/sample", SUBJECTS));
    List<Timing> large = timeEachDirection(sample("scale/sample", 10 * SUBJECTS));
    for (int i = 0; i < DIRECTIONS.size(); i++) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %s | %.1f |%n",
          DIRECTIONS.get(i),
          formatted(small.get(i)),
          formatted(large.get(i)),
          large.get(i).seconds() / small.get(i).seconds());
    }
  }

  private void hard() throws IOException, InterruptedException {
    System.out.println("\n| with " + SMALL_HEAP + " | time and memory |\n|---|---|");
    List<Timing> timings =
        timeEachDirection(HardInputs.oneSubject(work.resolve("scale/sample"), 100_000));
    for (int i = 0; i < DIRECTIONS.size(); i++) {
      System.out.println(
          "| One subject with 100,000 observations, "
              + DIRECTIONS.get(i)
              + " | "
              + formatted(timings.get(i))
              + " |");
    }
    Path out = work.resolve("hard");
    HardInputs.breakDates(sample("dated", SUBJECTS), work.resolve("misdated"));
    Timing timing = Timing.of(convert(work.resolve("misdated"), "sdtm", out), SMALL_HEAP, 1);
    System.out.printf(
        Locale.ROOT,
        "| 5,000 subjects with every date wrong, REDCap → SDTM, with a report page of %,d kB | %s |%n",
        Files.size(out.resolve("report/index.html")) / 1000,
        formatted(timing));
  }

  /** Converts an export in each of the {@link #DIRECTIONS}, with every input's rows shuffled. */
  private List<Timing> timeEachDirection(Path export) throws IOException, InterruptedException {
    Path fhir = work.resolve("scale/fhir");
    Path sdtm = work.resolve("scale/sdtm");
    HardInputs.shuffle(export.resolve("records.csv"), 1);
    List<Timing> timings =
        new ArrayList<>(List.of(Timing.of(convert(export, "fhir", fhir), SMALL_HEAP, 0)));
    for (Path file : Baseline.files(fhir, ".ndjson")) {
      HardInputs.shuffle(file, 0);
    }
    timings.add(Timing.of(convert(fhir, "redcap", work.resolve("scale/redcap")), SMALL_HEAP, 0));
    timings.add(Timing.of(convert(fhir, "sdtm", sdtm), SMALL_HEAP, 0));
    FileUtils.deleteDirectory(fhir.toFile());
    for (Path file : Baseline.files(sdtm, ".xpt")) {
      HardInputs.shuffleXpt(file);
    }
    timings.add(Timing.of(convert(sdtm, "fhir", fhir), SMALL_HEAP, 0));
    FileUtils.deleteDirectory(work.resolve("scale").toFile());
    return timings;
  }

  /**
   * Runs the two in turn, so that a slow spell of the machine hits both, and prints their medians.
   */
  private static void compare(
      String job, List<String> product, List<String> baseline, double target, int rounds)
      throws IOException, InterruptedException {
    List<Timing> ours = new ArrayList<>();
    List<Timing> theirs = new ArrayList<>();
    for (int i = 0; i < rounds; i++) {
      ours.add(Timing.of(product, "", 0));
      theirs.add(Timing.of(baseline, "", 0));
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %.2f | %s |%n",
        job,
        formatted(median(ours)),
        formatted(median(theirs)),
        median(ours).seconds() / median(theirs).seconds(),
        target);
  }

  private static Timing median(List<Timing> timings) {
    return timings.stream()
        .sorted(Comparator.comparingDouble(Timing::seconds))
        .toList()
        .get(timings.size() / 2);
  }

  private static String formatted(Timing timing) {
    return String.format(Locale.ROOT, "%.1f s, %,d MB", timing.seconds(), timing.megabytes());
  }

  private Path sample(String name, int subjects) throws IOException, InterruptedException {
    Timing.of(bridge("sample", "--subjects", subjects, "--out", work.resolve(name)), "", 0);
    return work.resolve(name);
  }

  private static long countResources(Path folder) throws IOException {
    long count = 0;
    for (Path file : Baseline.files(folder, ".ndjson")) {
      try (Stream<String> lines = Files.lines(file)) {
        count += lines.count();
      }
    }
    return count;
  }

  private static List<String> convert(Path input, String target, Path out) {
    return bridge("convert", input, "--to", target, "--out", out);
  }

  private static List<String> bridge(Object... arguments) {
    return command(Stream.of("./bridge"), arguments);
  }

  private static List<String> baseline(Object... arguments) {
    return command(
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            // HAPI fails with the other XML parser on the class path.
            "-Djavax.xml.stream.XMLInputFactory=com.ctc.wstx.stax.WstxInputFactory",
            "-cp",
            System.getProperty("java.class.path"),
            Baseline.class.getName()),
        arguments);
  }

  private static List<String> command(Stream<String> start, Object... arguments) {
    return Stream.concat(start, Arrays.stream(arguments).map(Object::toString)).toList();
  }
}

package org.dm1bridge.app.fhir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dm1bridge.app.fhir.MutatedExport.typeOf;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.io.file.PathUtils;
import org.assertj.core.api.SoftAssertions;
import org.dm1bridge.app.Cli;
import org.dm1bridge.app.fhir.MutatedExport.Change;
import org.dm1bridge.core.Fate;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;

/**
 * Whatever is done to the elements of valid resources, no conversion fails on them.
 *
 * <p>{@code -Dmutations=N} sets the number of subjects with random mutations. {@code
 * -Dmutations.every=PATH,...} adds a subject for each mutation of each element, in the built-in
 * seeds and in the FHIR files at those paths.
 */
class MutatedResourcesTest {
  private static final Path SEEDS =
      Needs.project("bridge-app/src/test/resources/mutations/seeds.ndjson");
  private static final List<Mutation> MUTATIONS = List.of(Mutation.values());
  private static final int MOST_CHANGES = 6;

  private static Set<String> typesRead() {
    return new Output(Needs.project("mappings/fhir"))
        .rows("allowed-elements.csv").stream()
            .filter(row -> !row.get("role").equals("none"))
            .map(row -> row.get("resource"))
            .collect(Collectors.toSet());
  }

  @Test
  void everyTypeThatIsReadHasAValidSeed() throws IOException {
    assertThat(MutatedExport.seedsIn(SEEDS)).map(MutatedExport::typeOf).containsAll(typesRead());
    assertThat(BaseR4.errorsInJson(Files.readAllLines(SEEDS))).isEmpty();
  }

  @Property(tries = 1, seed = "19", shrinking = ShrinkingMode.OFF)
  void noTargetFailsAndTheFatesAddUp(@ForAll Random random) throws IOException {
    List<ObjectNode> seeds = MutatedExport.seedsIn(SEEDS);
    String every = System.getProperty("mutations.every");
    for (String path : every == null || every.isEmpty() ? new String[0] : every.split(",", -1)) {
      seeds.addAll(MutatedExport.seedsIn(Path.of(path)));
    }
    Path work = Files.createTempDirectory("mutations");
    Path input = Files.createDirectory(work.resolve("in"));
    Files.writeString(input.resolve("study.yaml"), "consent: assumed\n");
    MutatedExport export = new MutatedExport(seeds, input.resolve("data.ndjson"));
    try (export) {
      addRandom(seeds, random, export);
      if (every != null) {
        addEvery(seeds, export);
      }
    }
    SoftAssertions softly = new SoftAssertions();
    for (String target : List.of("fhir", "sdtm", "cdash", "redcap")) {
      check(input, target, export, softly);
    }
    // After a failure the folder stays, since the findings name lines of its input.
    softly.assertAll();
    PathUtils.deleteDirectory(work);
  }

  private static void addRandom(List<ObjectNode> seeds, Random random, MutatedExport export)
      throws IOException {
    // A seed is drawn as often as it has elements.
    List<ObjectNode> weighted =
        seeds.stream()
            .flatMap(seed -> MutatedExport.elementsOf(seed).stream().map(element -> seed))
            .toList();
    for (int i = Integer.getInteger("mutations", 1000); i > 0; i--) {
      ObjectNode seed = weighted.get(random.nextInt(weighted.size()));
      List<JsonPointer> elements = MutatedExport.elementsOf(seed);
      List<Change> changes = new ArrayList<>();
      for (int at :
          random
              .ints(1 + random.nextInt(MOST_CHANGES), 0, elements.size())
              .sorted()
              .distinct()
              .toArray()) {
        changes.add(new Change(elements.get(at), MUTATIONS.get(random.nextInt(MUTATIONS.size()))));
      }
      export.add(seed, changes);
    }
  }

  /**
   * Of the seeds with one type and profile, only the first that has an element is mutated there.
   */
  private static void addEvery(List<ObjectNode> seeds, MutatedExport export) throws IOException {
    Set<String> types = typesRead();
    Set<String> done = new HashSet<>();
    int own = MutatedExport.seedsIn(SEEDS).size();
    for (int i = 0; i < seeds.size(); i++) {
      ObjectNode seed = seeds.get(i);
      for (JsonPointer element :
          types.contains(typeOf(seed)) ? MutatedExport.elementsOf(seed) : List.<JsonPointer>of()) {
        if (i < own
            || done.add(
                typeOf(seed)
                    + seed.at("/meta/profile/0")
                    + element.toString().replaceAll("/\\d+", ""))) {
          for (Mutation mutation : MUTATIONS) {
            export.add(seed, List.of(new Change(element, mutation)));
          }
        }
      }
    }
  }

  private static void check(
      Path input, String target, MutatedExport export, SoftAssertions softly) {
    Output out = new Output(input.resolveSibling(target));
    Cli run = Cli.run("convert", input, "--to", target, "--out", out.folder(), "--verbose");
    if (run.status() > 1) {
      softly.fail("%s to %s: %s", input, target, run.err());
      return;
    }
    JsonNode report = out.report();
    System.out.println(
        target
            + ": "
            + export.subjects()
            + " mutated subjects, "
            + report.path("subjects")
            + report.path("values"));
    TreeMap<String, String> failures = new TreeMap<>();
    out.rows("report/findings.csv").stream()
        .filter(row -> row.get("code").equals("subject-failed"))
        .forEach(
            row ->
                failures.putIfAbsent(
                    row.get("value"), row.get("field") + " at line " + row.get("line")));
    softly.assertThat(failures).as("%s to %s", input, target).isEmpty();
    softly
        .assertThat(
            Stream.of(Fate.values())
                .mapToInt(fate -> report.path("values").path(fate.code()).asInt())
                .sum())
        .as("the fates of %s to %s", input, target)
        .isEqualTo(export.resources());
    softly
        .assertThat(report.at("/subjects/written").asInt())
        .as("subjects written to %s", target)
        .isGreaterThan(export.subjects() * 3 / 4);
  }
}

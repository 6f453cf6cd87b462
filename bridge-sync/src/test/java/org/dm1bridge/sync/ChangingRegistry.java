package org.dm1bridge.sync;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** A registry that is edited at random, and copied through FHIR into a second project. */
abstract class ChangingRegistry extends SyncFixture {
  static final boolean FULL = Boolean.getBoolean("sync.full");

  /** Starts again with empty targets, and jobs whose names end in this number. */
  String[] restart(int number) throws IOException {
    network.calls.clear();
    fhir.reset();
    two.rows.clear();
    one.rows.clear();
    one.metadata.clear();
    one.small("1", "2");
    if (two.metadata.isEmpty()) {
      two.small();
    }
    configure(jobs(number, ""));
    return new String[] {"up" + number, "down" + number};
  }

  /** With next to no overlap, what is still owed must be found by the job's own state. */
  String[] jobs(int number, String keys) {
    return new String[] {
      job(
          "up" + number,
          "ONE, batchSize: 2, timezone: UTC, overlap: 1ms" + keys,
          "FHIR" + keys,
          "study: study.yaml",
          "maxRetract: 100%"),
      job(
          "down" + number,
          "FHIR, overlap: 1ms" + keys,
          "TWO" + keys,
          "study: study.yaml",
          "maxRetract: 100%")
    };
  }

  /** Edits, clears, adds and deletes. Few values recur, so that edits are also taken back. */
  void edit(Random random) {
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      String record = Integer.toString(1 + random.nextInt(3));
      FakeProject.Row row = lab(record, 1 + random.nextInt(4));
      int kind = random.nextInt(10);
      if (kind == 0 && !record.equals("1")) {
        one.delete(record);
      } else if (kind <= 2) {
        one.rows.remove(row);
      } else {
        Map.of(
                PSEUDONYM,
                "DM1-0000" + record,
                CONSENT,
                "hl7fhir_active",
                "snomedct_386318002",
                "Policy",
                COUNTRY,
                List.of("DEU", "FRA", "").get(random.nextInt(3)))
            .forEach((column, text) -> one.set(record, column, text));
        Map.of(
                "measurement_category",
                "laboratory",
                "measurement_status",
                "final",
                "ncit_c60819",
                "LP14672-7",
                UNIT,
                "UO_0000175",
                LAB + "_complete",
                "2",
                VALUE,
                random.nextInt(3) + ".50",
                DAY,
                random.nextBoolean() ? "" : "2021-01-1" + random.nextInt(2))
            .forEach((column, text) -> one.set(row, column, text));
      }
    }
  }

  void assertRecovers(String[] names, int seed) throws IOException {
    try {
      Stream.of(names).forEach(this::run);
      assertServerEquals(one);
      assertProjectEquals(two, one);
      assertSettled(names);
    } catch (AssertionError e) {
      throw new AssertionError("Seed " + seed, e);
    }
  }
}

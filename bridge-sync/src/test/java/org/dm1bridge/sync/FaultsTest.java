package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import com.github.tomakehurst.wiremock.http.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.jobfile.JobFile;
import org.dm1bridge.sync.model.JobResult;
import org.dm1bridge.sync.model.JobRun;
import org.junit.jupiter.api.Test;

/** Seeded runs through a bad network. {@code -Dsync.full=true} makes it 200. */
class FaultsTest extends ChangingRegistry {
  private static final int TIMEOUT_MILLIS = 400;
  private static final int SEEDS_PER_REGISTRY = 10;

  private enum Trouble {
    STATUS_500,
    STATUS_429,
    TIME_OUT,
    RESET,
    CUT_OFF,
    ERROR_AS_200,
    REPLY_LOST
  }

  private final Map<Trouble, Integer> injected = new EnumMap<>(Trouble.class);

  private ResponseDefinitionBuilder disturb(FakeNetwork.Call call, Random random) {
    if (random.nextInt(100) >= (call.writes() ? 55 : 7)) {
      return call.answer();
    }
    Trouble trouble = Trouble.values()[random.nextInt(Trouble.values().length)];
    injected.merge(trouble, 1, Integer::sum);
    return switch (trouble) {
      case STATUS_500 -> FakeNetwork.reply(500, "<html>Internal Server Error</html>");
      case STATUS_429 -> FakeNetwork.reply(429, "").withHeader("Retry-After", "0");
      case TIME_OUT ->
          (random.nextBoolean() ? call.answer() : FakeNetwork.reply(504, ""))
              .withFixedDelay(2 * TIMEOUT_MILLIS);
      case RESET -> FakeNetwork.reply(200, "").withFault(Fault.CONNECTION_RESET_BY_PEER);
      case CUT_OFF -> {
        String body = call.commit().get().body();
        yield FakeNetwork.reply(200, body.substring(0, random.nextInt(body.length())));
      }
      case ERROR_AS_200 ->
          FakeNetwork.reply(
              200,
              List.of(
                      "{\"error\":\"x\"}",
                      "ERROR: x",
                      "<?xml version=\"1.0\"?><hash><error>x</error></hash>",
                      "<html>Down for maintenance</html>",
                      "The hostname (db) / username (u) / password (XXXXXX) combination could not connect to the MySQL server.",
                      "{\"resourceType\":\"OperationOutcome\"}")
                  .get(random.nextInt(6)));
      case REPLY_LOST -> call.answer().withFault(Fault.EMPTY_RESPONSE);
    };
  }

  @Test
  void afterFaultsACleanRunGivesAFreshConversion() throws IOException {
    int seeds = FULL ? 200 : 8;
    int unfinished = 0;
    String[] names = {};
    for (int seed = 0; seed < seeds; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      int registry = seed / SEEDS_PER_REGISTRY;
      names = seed % SEEDS_PER_REGISTRY == 0 ? restart(registry) : names;
      edit(random);
      Random faults = new Random(random.nextLong());
      network.handler = call -> disturb(call, faults);
      Path impatient =
          Files.writeString(
              folder.resolve("impatient.yaml"),
              "jobs:\n"
                  + String.join(
                      "",
                      jobs(
                          registry,
                          ", timeout: "
                              + TIMEOUT_MILLIS
                              + "ms, attempts: "
                              + (1 + random.nextInt(3)))));
      for (Job job : JobFile.read(impatient).jobs()) {
        JobResult result = attempt(job);
        if (result.failure() != null && !(result.failure() instanceof BridgeException)) {
          throw new AssertionError("Seed " + seed, result.failure());
        }
        unfinished += result.run().outcome() == JobRun.Outcome.DONE ? 0 : 1;
      }
      network.mend();

      if (random.nextBoolean()) {
        edit(random);
      }
      assertRecovers(names, seed);
    }
    System.out.println(
        seeds
            + " seeds, "
            + unfinished
            + " of "
            + 2 * seeds
            + " runs left unfinished, faults "
            + injected);
    assertThat(unfinished).isPositive();
    assertThat(injected).hasSizeGreaterThanOrEqualTo(FULL ? Trouble.values().length : 4);
  }
}

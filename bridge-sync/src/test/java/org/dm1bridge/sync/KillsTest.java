package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.ResponseDefinitionBuilder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.dm1bridge.sync.model.JobBusyException;
import org.dm1bridge.sync.model.JobRun;
import org.dm1bridge.sync.model.RunOptions;
import org.hl7.fhir.r4.model.Patient;
import org.junit.jupiter.api.Test;

/** Seeded runs whose process is killed. {@code -Dsync.full=true} makes it 20. */
class KillsTest extends ChangingRegistry {
  @Test
  void afterAKillACleanRunGivesAFreshConversion() throws Exception {
    int kills = FULL ? 20 : 1;
    String[] names = {};
    for (int seed = 0; seed < kills; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      names = seed % 5 == 0 ? restart(seed) : names;
      edit(random);
      one.set("1", "rarelink_biobank_link", "Seed " + seed);
      String victim = names[seed % 2];
      if (seed % 2 == 1) {
        run(names[0]);
      }
      kill(victim, random);
      assertThat(sync.history(sync.job(victim), 1).get(0).outcome())
          .isEqualTo(JobRun.Outcome.INTERRUPTED);
      if (random.nextBoolean()) {
        edit(random);
      }
      assertRecovers(names, seed);
    }
    assertThat(sync.audit().verify().intact()).isTrue();
    System.out.println(kills + " processes killed");
  }

  /** The process that is killed. It is given a job file, and the name of the job to run. */
  public static void main(String[] arguments) {
    try (Sync own = Sync.open(Path.of(arguments[0]), System.getenv())) {
      System.out.println(
          own.run(own.job(arguments[1]), RunOptions.by("victim"), (step, done, total) -> {}).run());
    }
  }

  /**
   * Runs a job in a process of its own, and kills that while it reads, or before or after a write
   * is committed.
   */
  private void kill(String job, Random random) throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                KillsTest.class.getName(),
                config().toString(),
                job)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("killed.log").toFile());
    command.environment().putAll(environment);
    CompletableFuture<Process> process = new CompletableFuture<>();
    AtomicInteger reads =
        new AtomicInteger(random.nextInt(5) == 0 ? 1 + random.nextInt(8) : Integer.MAX_VALUE);
    AtomicInteger writes =
        new AtomicInteger(fhir.all(Patient.class).isEmpty() ? 2 + random.nextInt(2) : 1);
    AtomicBoolean busy = new AtomicBoolean();
    boolean commits = random.nextInt(4) > 0;
    network.handler =
        call -> {
          if ((call.writes() ? writes : reads).decrementAndGet() != 0) {
            return call.answer();
          }
          ResponseDefinitionBuilder answer = commits ? call.answer() : FakeNetwork.reply(500, "");
          try {
            attempt(job);
          } catch (JobBusyException e) {
            busy.set(true);
          }
          process.join().destroyForcibly().onExit().join();
          return answer;
        };
    process.complete(command.start());
    try {
      assertThat(process.join().waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.join().destroyForcibly();
      network.mend();
    }
    assertThat(busy)
        .as("A second process is refused. " + Files.readString(folder.resolve("killed.log")))
        .isTrue();
  }
}

package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.app.Main;
import org.dm1bridge.testing.Output;
import org.dm1bridge.testing.TestEnvironment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code serve} command in a process of its own, with no set-up and a 512 MB heap. */
class ProcessTest {
  private static final String KEY = "a key for scripts, long enough";

  @TempDir private Path folder;
  private Process process;
  private String link;

  private Process launch(List<String> javaOptions, Object... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(javaOptions);
    command.add(Main.class.getName());
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().putAll(TestEnvironment.VARIABLES);
    builder
        .environment()
        .putAll(Map.of("BRIDGE_HOME", folder.resolve("home").toString(), "BRIDGE_API_KEY", KEY));
    process = builder.start();
    return process;
  }

  private ServiceClient serve() throws IOException {
    BufferedReader out = launch(List.of(), "serve", "--port", 0).inputReader();
    StringBuilder printed = new StringBuilder();
    do {
      link = out.readLine();
      assertThat(link).as("after %s", printed).isNotNull();
      printed.append(link).append('\n');
    } while (!link.contains("/login?token="));
    link = link.strip();
    return new ServiceClient(link.substring(0, link.indexOf("/login")), KEY);
  }

  @AfterEach
  void stop() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  @Test
  void takesTwentyUploadsAtOnceAndSurvivesBeingKilled() throws Exception {
    Cli.run("convert", SharedService.SAMPLE, "--to", "fhir", "--out", folder.resolve("expected"));
    Map<String, String> expected = new Output(folder.resolve("expected")).data();
    ServiceClient script = serve();
    ServiceClient browser = new ServiceClient(link, null);
    assertThat(link).startsWith("http://127.0.0.1:");
    assertThat(browser.get(link + "0").header("Location")).isEqualTo("/login?stale");
    assertThat(browser.get(link).header("Location")).isEqualTo("/");
    assertThat(browser.get("/audit").text()).contains("link:owner");

    List<String> finished = twentyAtOnce(script, expected);

    Cli.run("sample", "--subjects", 2000, "--out", folder.resolve("large"));
    String cut =
        URI.create(
                script
                    .upload(
                        "/api/conversions", ServiceClient.files(folder.resolve("large")), "to=fhir")
                    .header("Location"))
            .getPath();
    String waiting =
        URI.create(
                script
                    .upload(
                        "/api/conversions", ServiceClient.files(SharedService.SAMPLE), "to=fhir")
                    .header("Location"))
            .getPath();
    assertThat(
            script
                .await(cut, state -> state.at("/progress/done").asInt() > 0 || state.has("expires"))
                .path("status")
                .asText())
        .isEqualTo("running");
    stop();
    ServiceClient restarted = serve();

    for (String address : List.of(cut, waiting)) {
      assertThat(restarted.get(address).json().path("message").asText())
          .contains("was stopped before this finished");
      assertThat(restarted.get(address + "/result").status()).isEqualTo(409);
    }
    assertThat(restarted.get("/api/conversions").json().findValuesAsText("status"))
        .containsOnly("done", "failed");
    assertThat(restarted.get(finished.get(0) + "/result").unzipped()).isEqualTo(expected);
    assertThat(
            ServiceClient.files(folder.resolve("home/service" + cut.replace("/api", ""))).keySet())
        .as("all that is left of the conversion")
        .isSubsetOf(
            Stream.concat(
                    Stream.of("task.json"),
                    ServiceClient.files(folder.resolve("large")).keySet().stream())
                .toList());
    assertThat(ServiceClient.files(folder.resolve("tmp"))).as("spill files").isEmpty();
    assertThat(restarted.get("/api/audit/verification").json().path("intact").asBoolean()).isTrue();
  }

  private static List<String> twentyAtOnce(ServiceClient script, Map<String, String> expected)
      throws Exception {
    Map<String, byte[]> sample = ServiceClient.files(SharedService.SAMPLE);
    ExecutorService senders = Executors.newFixedThreadPool(20);
    List<Future<ServiceClient.Reply>> replies =
        senders.invokeAll(
            Collections.<Callable<ServiceClient.Reply>>nCopies(
                20, () -> script.upload("/api/conversions", sample, "to=fhir")));
    senders.shutdown();
    List<String> finished = new ArrayList<>();
    for (Future<ServiceClient.Reply> sent : replies) {
      ServiceClient.Reply reply = sent.get();
      if (reply.status() == 429) {
        assertThat(reply.header("Retry-After")).isNotEmpty();
        assertThat(reply.json().path("detail").asText()).contains("busy");
      } else {
        assertThat(reply.status()).as(reply.text()).isEqualTo(202);
        assertThat(
                script
                    .get(script.ended(reply.header("Location")).path("result").asText())
                    .unzipped())
            .isEqualTo(expected);
        finished.add(URI.create(reply.header("Location")).getPath());
      }
    }
    assertThat(finished).hasSizeGreaterThanOrEqualTo(16);
    return finished;
  }

  @Test
  void convertLoadsNothingOfSpring() throws Exception {
    String classes =
        new String(
            launch(
                    List.of("-verbose:class"),
                    "convert",
                    SharedService.SAMPLE,
                    "--to",
                    "fhir",
                    "--out",
                    folder.resolve("out"))
                .getInputStream()
                .readAllBytes(),
            UTF_8);

    assertThat(classes.lines().filter(line -> line.contains(ServeCommand.class.getName())))
        .isNotEmpty();
    assertThat(classes.lines().filter(line -> line.contains("org.springframework"))).isEmpty();
    assertThat(folder.resolve("out/Patient.ndjson")).exists();
  }
}

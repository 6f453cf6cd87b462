package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dm1bridge.testing.FhirTestServer;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.TestEnvironment;
import org.springframework.util.function.SingletonSupplier;

/**
 * The one service that the tests share, with a key for each role, users, jobs, a FHIR server and a
 * sign-in provider.
 */
record SharedService(
    RunningService running, Path home, FhirTestServer fhir, WireMockServer provider) {
  static final Path SAMPLE = Needs.project("samples/registry");
  static final String PASSWORD = "a password for tests";

  private static final Supplier<SharedService> SHARED =
      SingletonSupplier.of(() -> org.apache.commons.io.function.Uncheck.get(SharedService::start));

  static SharedService shared() {
    return SHARED.get();
  }

  private static SharedService start() throws IOException {
    Path home = Needs.project("bridge-app/target/service-home-" + ProcessHandle.current().pid());
    FileUtils.deleteDirectory(home.toFile());
    FhirTestServer fhir = FhirTestServer.start(200);
    WireMockServer provider =
        new WireMockServer(WireMockConfiguration.options().bindAddress("127.0.0.1").dynamicPort());
    provider.start();
    Path config =
        Files.writeString(
            Files.createDirectories(home).resolve("jobs.yaml"),
            """
        jobs:
          - name: snapshot
            schedule: "0 0 2 29 2 *"
            from: {folder: "%1$s"}
            to: {folder: snapshot}
          - name: partner
            from: {folder: "%1$s"}
            to: {fhir: "%2$s"}
        service:
          maxUploadMb: 8
          users:
            - {name: registry, passwordEnv: PASSWORD, roles: [admin]}
            - {name: forgetful, passwordEnv: PASSWORD, roles: [coordinator]}
          apiKeys:
            - {name: coordinator, keyEnv: coordinator, roles: [coordinator]}
            - {name: statistician, keyEnv: statistician, roles: [statistician]}
          oidc: {issuer: "%3$s", clientId: bridge, clientSecretEnv: PASSWORD, rolesClaim: realm.groups, roles: {coordinator: [registry-team]}}
          fhir: {source: {fhir: "%2$s"}, target: {fhir: "%2$s"}}
        """
                .formatted(SAMPLE, fhir.url(), provider.baseUrl()));
    Map<String, String> environment = new HashMap<>(TestEnvironment.VARIABLES);
    environment.putAll(
        Map.of(
            "BRIDGE_HOME",
            home.toString(),
            "PASSWORD",
            PASSWORD,
            "BRIDGE_API_KEY",
            key("admin"),
            "coordinator",
            key("coordinator"),
            "statistician",
            key("statistician")));
    return new SharedService(
        RunningService.start(config, 0, environment, new PrintWriter(System.err, true, UTF_8)),
        home,
        fhir,
        provider);
  }

  static String key(String role) {
    return "the tests' key for the role " + role;
  }

  ServiceClient as(String role) {
    return withKey(key(role));
  }

  ServiceClient withKey(String key) {
    return new ServiceClient(running.address(), key);
  }

  /** The latest audit entries about something, each as its user, action, purpose and outcome. */
  List<String> audited(String object) throws Exception {
    return as("admin")
        .get("/api/audit")
        .json()
        .valueStream()
        .filter(entry -> entry.path("object").asText().contains(object))
        .map(
            entry ->
                Stream.of("user", "action", "purpose", "outcome")
                    .map(key -> entry.path(key).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}

package org.dm1bridge.app.service.settings;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.PseudonymKey;
import org.dm1bridge.core.spi.study.YamlNode;
import org.jspecify.annotations.Nullable;

/**
 * The job file's {@code service} section, with its defaults.
 *
 * @param file the job file, if there is one
 * @param folder where uploads and results are kept
 * @param mappings a folder of tables to lay over the built-in ones
 * @param fhir the section that names the FHIR endpoints' servers
 */
public record ServiceSettings(
    @Nullable Path file,
    Map<String, String> environment,
    Path folder,
    ListenAddress listener,
    Capacity capacity,
    Accounts accounts,
    @Nullable Path mappings,
    YamlNode fhir) {
  private static final List<String> KEYS =
      List.of(
          "address",
          "port",
          "url",
          "tls",
          "maxUploadMb",
          "workers",
          "queue",
          "keepHours",
          "users",
          "apiKeys",
          "oidc",
          "mappings",
          "fhir");

  /**
   * Reads and checks the settings.
   *
   * @param port in place of the file's
   */
  public static ServiceSettings read(
      YamlNode service,
      @Nullable Path file,
      @Nullable Integer port,
      Map<String, String> environment) {
    service.allowing(KEYS);
    return new ServiceSettings(
        file,
        Map.copyOf(environment),
        PseudonymKey.home(environment).toAbsolutePath().normalize().resolve("service"),
        ListenAddress.read(service, port, file),
        Capacity.read(service),
        Accounts.read(service, environment),
        existing(service.get("mappings"), file),
        service.get("fhir").allowing(List.of("source", "target", "study")));
  }

  /** The file or folder that a value names, from the job file's folder, or null if it is absent. */
  public static @Nullable Path existing(YamlNode value, @Nullable Path file) {
    String name = value.text();
    if (name == null || file == null) {
      return null;
    }
    Path path = file.toAbsolutePath().resolveSibling(name).normalize();
    if (!Files.exists(path)) {
      throw value.mistake(path + ": there is no such file or folder.");
    }
    return path;
  }

  /** What is allowed but unwise, for the operator. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!listener.address().isLoopbackAddress() && !listener.isSecure()) {
      warnings.add(
          "Warning: other machines can reach the service over plain http. Set service.tls, or put it behind a proxy and set service.url.");
    }
    for (Accounts.Key key : accounts.keys()) {
      if (key.weak()) {
        warnings.add(
            "Warning: the API key of "
                + key.name()
                + " is short enough to guess. Use 20 or more random characters.");
      }
    }
    return warnings;
  }

  /** Leaves out the environment, which holds secrets. */
  @Override
  public String toString() {
    return "Settings[" + file + "]";
  }
}

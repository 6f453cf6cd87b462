package org.dm1bridge.core.internal.fhir.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.Set;

/**
 * What a server says that it offers.
 *
 * @param types empty if it does not say
 * @param export the address of its bulk export under the base, or ""
 */
record ServerCapabilities(Set<String> types, String export) {
  /**
   * Asks the server.
   *
   * @throws BridgeException if it is no FHIR R4 server
   */
  static ServerCapabilities of(FhirClient server) {
    ServerConnection connection = server.connection();
    JsonNode statement = server.get("metadata");
    String version = statement.path("fhirVersion").asText();
    if (!version.matches("\\d\\.\\d[\\w.-]{0,20}")) {
      throw connection.failure(
          "this is no FHIR server. Check that the address is that of the FHIR base.");
    }
    if (!version.startsWith("4.0") && !version.startsWith("4.3")) {
      String release =
          version.startsWith("1.")
              ? "DSTU2"
              : version.startsWith("3.") ? "STU3" : "R" + version.charAt(0);
      throw connection.failure(
          "this server has FHIR %s (%s). DM1 Bridge reads FHIR R4. Name its R4 address."
              .formatted(release, version));
    }
    Set<String> types = new HashSet<>();
    String export = "";
    for (JsonNode rest : statement.path("rest")) {
      export =
          offers(rest, "patient-export")
              ? "Patient/$export"
              : offers(rest, "export") ? "$export" : export;
      for (JsonNode resource : rest.path("resource")) {
        types.add(resource.path("type").asText());
        if (resource.path("type").asText().equals("Patient")
            && (offers(resource, "export") || offers(resource, "patient-export"))) {
          export = "Patient/$export";
        }
      }
    }
    return new ServerCapabilities(types, export);
  }

  private static boolean offers(JsonNode owner, String name) {
    return owner
        .path("operation")
        .valueStream()
        .anyMatch(
            operation ->
                operation.path("name").asText().replace("$", "").equals(name)
                    || operation.path("definition").asText().endsWith("/" + name));
  }

  boolean has(String type) {
    return types.isEmpty() || types.contains(type);
  }
}

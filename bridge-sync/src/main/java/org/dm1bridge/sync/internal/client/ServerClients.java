package org.dm1bridge.sync.internal.client;

import java.util.Map;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.redcap.RedcapServer;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.SecretLocation;

/** Opens the servers that a job file names, with their secrets. */
public final class ServerClients {
  private ServerClients() {}

  public static RedcapServer redcap(Endpoint.Redcap endpoint) {
    Endpoint.Link link = endpoint.link();
    return new RedcapServer(
        link.url(),
        link.timeout(),
        link.attempts(),
        link.backOff(),
        endpoint.batchSize(),
        endpoint.requestsPerMinute());
  }

  public static FhirClient fhir(Endpoint.Server endpoint, Map<String, String> environment) {
    Endpoint.Link link = endpoint.link();
    SecretLocation secret = endpoint.token();
    OAuthTokens oauth =
        endpoint.oauth() == null ? null : new OAuthTokens(endpoint.oauth(), link, environment);
    return FhirClient.connect(
        link.url(),
        new FhirClient.Settings(
            () ->
                oauth != null ? oauth.current() : secret != null ? secret.read(environment) : null,
            link.allowHttp(),
            link.timeout(),
            link.attempts(),
            link.backOff()));
  }
}

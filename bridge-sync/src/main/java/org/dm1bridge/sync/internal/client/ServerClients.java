package org.dm1bridge.sync.internal.client;

import java.util.Map;
import java.util.function.Supplier;
import org.dm1bridge.core.engine.fhir.FhirServer;
import org.dm1bridge.redcap.RedcapServer;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.SecretLocation;
import org.jspecify.annotations.Nullable;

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

  public static FhirServer fhir(Endpoint.Server endpoint, Map<String, String> environment) {
    Endpoint.Link link = endpoint.link();
    SecretLocation secret = endpoint.token();
    OAuthTokens oauth =
        endpoint.oauth() == null ? null : new OAuthTokens(endpoint.oauth(), link, environment);
    Supplier<@Nullable String> token =
        () -> oauth != null ? oauth.current() : secret != null ? secret.read(environment) : null;
    return new FhirServer(
        link.url(), token, link.allowHttp(), link.timeout(), link.attempts(), link.backOff());
  }
}

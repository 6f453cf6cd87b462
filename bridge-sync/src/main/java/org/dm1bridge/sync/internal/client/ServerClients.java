package org.dm1bridge.sync.internal.client;

import java.util.Map;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.redcap.internal.api.RedcapApi;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.SecretLocation;

/** Opens the servers that a job file names, with their secrets. */
public final class ServerClients {
  private ServerClients() {}

  public static RedcapApi redcap(Endpoint.Redcap end, Map<String, String> environment) {
    Endpoint.Link link = end.link();
    return new RedcapApi(
        new RedcapApi.Settings(
            link.url(),
            link.timeout(),
            link.attempts(),
            link.backOff(),
            end.batchSize(),
            end.requestsPerMinute()),
        end.token().read(environment));
  }

  public static FhirClient fhir(Endpoint.Server end, Map<String, String> environment) {
    Endpoint.Link link = end.link();
    SecretLocation secret = end.token();
    OAuthTokens oauth =
        end.oauth() == null ? null : new OAuthTokens(end.oauth(), link, environment);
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

  /** What tells a project from every other, whichever token opens it. */
  public static String identity(Endpoint.Redcap end, RedcapApi api) {
    return end.describe() + " project " + api.project().id();
  }
}

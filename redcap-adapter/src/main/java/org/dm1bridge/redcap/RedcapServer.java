package org.dm1bridge.redcap;

import java.net.URI;
import java.time.Duration;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.redcap.internal.api.RedcapApi;
import org.dm1bridge.redcap.internal.api.RedcapTransport;

/**
 * How to reach a REDCap server's API. A token then chooses one of its projects.
 *
 * @param attempts how often a request is tried in all
 * @param backOff the first pause between attempts, which then doubles
 * @param batchSize how many records one request exports
 */
public record RedcapServer(
    URI url,
    Duration timeout,
    int attempts,
    Duration backOff,
    int batchSize,
    int requestsPerMinute) {
  /** Connects to a project in order to read it, which needs export rights only. */
  public ProjectReader reader(String token, Run run) {
    return new ProjectReader(connect(token), run);
  }

  /** Connects to a project in order to write to it. */
  public ProjectWriter writer(String token, Run run) {
    return new ProjectWriter(connect(token), run);
  }

  private RedcapApi connect(String token) {
    return new RedcapApi(
        new RedcapTransport(url, token, timeout, attempts, backOff, requestsPerMinute), batchSize);
  }
}

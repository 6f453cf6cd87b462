package org.dm1bridge.sync.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Where a job reads or writes. */
public sealed interface Endpoint {
  /** Its kind and address, for people. It holds no secret. */
  String describe();

  /** Whether two ends are one system, as far as the job file tells. */
  default boolean isSameAs(Endpoint other) {
    return describe().equals(other.describe());
  }

  /**
   * How a server is reached.
   *
   * @param attempts how often a request is tried in all
   * @param backOff the first pause between attempts, which then doubles
   * @param overlap how far before the last run changes are looked for
   */
  record Link(
      URI url,
      boolean allowHttp,
      Duration timeout,
      int attempts,
      Duration backOff,
      Duration overlap) {
    /** The URL in one spelling. */
    String address() {
      return url.toString().replaceFirst("/+$", "");
    }
  }

  /**
   * A REDCap project.
   *
   * @param timezone the server's, or null if it is not known
   */
  record Redcap(
      Link link,
      SecretLocation token,
      @Nullable ZoneId timezone,
      int batchSize,
      int requestsPerMinute)
      implements Endpoint {
    @Override
    public String describe() {
      return "REDCap " + link.address();
    }

    /** What tells one of the server's projects from every other, whichever token opens it. */
    public String describe(String projectId) {
      return describe() + " project " + projectId;
    }

    /** One server has many projects, and the token chooses among them. */
    @Override
    public boolean isSameAs(Endpoint other) {
      return other instanceof Redcap that
          && describe().equals(that.describe())
          && token.equals(that.token());
    }
  }

  /**
   * A FHIR server, with a bearer token, an OAuth 2 client, or neither.
   *
   * @param onlyStudy the id of the one study to read, where several share the server
   */
  record Server(
      Link link, @Nullable SecretLocation token, @Nullable OAuth oauth, @Nullable String onlyStudy)
      implements Endpoint {
    @Override
    public String describe() {
      return "FHIR " + link.address();
    }
  }

  /** The client credentials of OAuth 2. */
  record OAuth(
      URI tokenUrl, String clientId, SecretLocation clientSecret, @Nullable String scope) {}

  /**
   * A folder of files.
   *
   * @param target what is written there, as after {@code --to}; "" for a source
   */
  record Folder(Path path, String target, String format, @Nullable Path dictionary)
      implements Endpoint {
    @Override
    public String describe() {
      return "folder " + path + (target.isEmpty() ? "" : " (" + target + ", " + format + ")");
    }
  }
}

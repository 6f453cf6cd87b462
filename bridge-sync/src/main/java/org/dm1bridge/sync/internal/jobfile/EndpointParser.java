package org.dm1bridge.sync.internal.jobfile;

import com.google.common.collect.Lists;
import com.google.common.net.InetAddresses;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.study.YamlNode;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.SecretLocation;
import org.jspecify.annotations.Nullable;

/** Reads the {@code from} and {@code to} of a job. */
public final class EndpointParser {
  private static final List<String> KINDS = List.of("redcap", "fhir", "folder");
  private static final List<String> LINK_KEYS =
      List.of("tokenEnv", "tokenFile", "allowHttp", "timeout", "attempts", "backOff", "overlap");
  private static final List<String> OAUTH_KEYS =
      List.of("tokenUrl", "clientId", "clientSecretEnv", "clientSecretFile", "scope");
  private static final Pattern DURATION = Pattern.compile("(\\d{1,6}) ?(ms|s|m|h|d)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ms",
          ChronoUnit.MILLIS,
          "s",
          ChronoUnit.SECONDS,
          "m",
          ChronoUnit.MINUTES,
          "h",
          ChronoUnit.HOURS,
          "d",
          ChronoUnit.DAYS);

  private EndpointParser() {}

  static Endpoint read(YamlNode node, boolean isTarget, boolean allowHttp, Path folder) {
    List<String> kinds = KINDS.stream().filter(kind -> node.get(kind).text() != null).toList();
    if (kinds.size() != 1) {
      throw node.mistake("from and to each need exactly one of the keys redcap, fhir and folder.");
    }
    return switch (kinds.get(0)) {
      case "redcap" -> redcap(node, allowHttp, folder);
      case "fhir" -> server(node, allowHttp, folder);
      default -> folder(node, isTarget, folder);
    };
  }

  private static Endpoint redcap(YamlNode node, boolean allowHttp, Path folder) {
    node.allowing(withLinkKeys("redcap", "timezone", "batchSize", "requestsPerMinute"));
    SecretLocation token = secret(node, "token", folder);
    if (token == null) {
      throw node.mistake("REDCap needs tokenEnv or tokenFile, which says where its API token is.");
    }
    String zone = node.get("timezone").text();
    try {
      return new Endpoint.Redcap(
          link(node, "redcap", allowHttp),
          token,
          zone == null ? null : ZoneId.of(zone),
          positive(node.get("batchSize"), 100),
          positive(node.get("requestsPerMinute"), 120));
    } catch (DateTimeException e) {
      String hint = Names.didYouMeanZone(String.valueOf(zone));
      throw node.get("timezone").mistake("\"" + zone + "\" is not a time zone." + hint);
    }
  }

  /**
   * Reads a node such as <code>{fhir: URL, tokenEnv: NAME}</code>. Its files are relative to the
   * folder.
   */
  public static Endpoint.Server server(YamlNode node, boolean allowHttp, Path folder) {
    node.allowing(withLinkKeys("fhir", "oauth", "onlyStudy"));
    Endpoint.Link link = link(node, "fhir", allowHttp);
    SecretLocation token = secret(node, "token", folder);
    YamlNode oauth = node.get("oauth").allowing(OAUTH_KEYS);

    if (!oauth.isPresent()) {
      return new Endpoint.Server(link, token, null, node.get("onlyStudy").text());
    }
    String client = oauth.get("clientId").text();
    SecretLocation secret = secret(oauth, "clientSecret", folder);
    if (token != null || client == null || secret == null) {
      throw oauth.mistake(
          "oauth needs tokenUrl, clientId, and clientSecretEnv or clientSecretFile. It takes the place of a token.");
    }
    URI tokenUrl = url(oauth, "tokenUrl", link.allowHttp());
    Endpoint.OAuth grant = new Endpoint.OAuth(tokenUrl, client, secret, oauth.get("scope").text());
    return new Endpoint.Server(link, null, grant, node.get("onlyStudy").text());
  }

  private static Endpoint folder(YamlNode node, boolean isTarget, Path base) {
    node.allowing(isTarget ? List.of("folder", "as", "format") : List.of("folder", "dictionary"));
    Path path = Objects.requireNonNull(path(node.get("folder"), base));
    if (!isTarget) {
      return new Endpoint.Folder(path, "", "", path(node.get("dictionary"), base));
    }
    List<OutputFormat> targets = Pipeline.targets();
    String name = oneOf(node.get("as"), Lists.transform(targets, OutputFormat::target), "fhir");
    List<String> formats = Names.choose("target", name, targets, OutputFormat::target).formats();
    return new Endpoint.Folder(
        path, name, oneOf(node.get("format"), formats, formats.get(0)), null);
  }

  static String oneOf(YamlNode node, List<String> words, String fallback) {
    return Objects.requireNonNullElse(node.oneOf(words.toArray(String[]::new)), fallback);
  }

  private static List<String> withLinkKeys(String... own) {
    return Stream.concat(Stream.of(own), LINK_KEYS.stream()).toList();
  }

  private static Endpoint.Link link(YamlNode node, String key, boolean jobAllowsHttp) {
    boolean allowHttp = jobAllowsHttp || isTrue(node.get("allowHttp"));
    return new Endpoint.Link(
        url(node, key, allowHttp),
        allowHttp,
        duration(node.get("timeout"), Duration.ofMinutes(2)),
        positive(node.get("attempts"), 5),
        duration(node.get("backOff"), Duration.ofSeconds(2)),
        duration(node.get("overlap"), Duration.ofHours(1)));
  }

  /** No message quotes the URL, since a mistaken one may hold a password. */
  private static URI url(YamlNode owner, String key, boolean allowHttp) {
    YamlNode node = owner.get(key);
    URI url;
    try {
      url = new URI(Objects.requireNonNullElse(node.text(), ""));
    } catch (URISyntaxException e) {
      throw node.mistake(key + " is not a URL: " + e.getReason() + ".");
    }
    String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
    if (url.getHost() == null || !List.of("http", "https").contains(scheme)) {
      throw (node.isPresent() ? node : owner)
          .mistake(key + " must be a URL that starts with https://.");
    }
    if (url.getRawUserInfo() != null || url.getRawQuery() != null || url.getRawFragment() != null) {
      throw node.mistake(
          key
              + " must hold no user, password or query. Secrets come from the environment or a file.");
    }
    if (scheme.equals("http") && !allowHttp && !isLoopback(url.getHost())) {
      throw node.mistake(
          "plain http would send patient data and secrets unencrypted. Use https, or set \"allowHttp: true\" on a network that you trust.");
    }
    return url;
  }

  private static boolean isLoopback(String host) {
    return host.equalsIgnoreCase("localhost")
        || (InetAddresses.isUriInetAddress(host)
            && InetAddresses.forUriString(host).isLoopbackAddress());
  }

  /** The secret that the keys {@code nameEnv} or {@code nameFile} point to, or null. */
  static @Nullable SecretLocation secret(YamlNode node, String name, Path folder) {
    String variable = node.get(name + "Env").text();
    String file = node.get(name + "File").text();
    if (variable != null && file != null) {
      throw node.mistake("give " + name + "Env or " + name + "File, not both.");
    }
    if (variable != null
        && (!variable.matches("[A-Za-z_]\\w*") || variable.matches("\\p{XDigit}{32,}"))) {
      throw node.get(name + "Env")
          .mistake(name + "Env takes the name of an environment variable, not the secret itself.");
    }
    return variable == null && file == null
        ? null
        : new SecretLocation(variable, file == null ? null : folder.resolve(file));
  }

  static boolean isTrue(YamlNode node) {
    return "true".equals(node.oneOf("true", "false"));
  }

  static @Nullable Path path(YamlNode node, Path folder) {
    String text = node.text();
    try {
      return text == null ? null : folder.resolve(text).normalize();
    } catch (InvalidPathException e) {
      throw node.mistake("this is not a path: " + e.getReason() + ".");
    }
  }

  private static int positive(YamlNode node, int fallback) {
    int number = Objects.requireNonNullElse(node.count(), fallback);
    if (number == 0) {
      throw node.mistake("this must be 1 or more.");
    }
    return number;
  }

  static Duration duration(YamlNode node, Duration fallback) {
    String text = node.text();
    if (text == null) {
      return fallback;
    }
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches() || Long.parseLong(parts.group(1)) == 0) {
      throw node.mistake(
          "\"" + text + "\" is not a length of time. Write it as 500ms, 30s, 10m, 2h or 7d.");
    }
    return Duration.of(
        Long.parseLong(parts.group(1)), Objects.requireNonNull(UNITS.get(parts.group(2))));
  }
}

package org.dm1bridge.app.service.settings;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.study.YamlNode;
import org.jspecify.annotations.Nullable;

/**
 * Where the service listens.
 *
 * @param url its address behind a proxy
 */
public record ListenAddress(
    InetAddress address,
    int port,
    @Nullable String url,
    @Nullable Path certificate,
    @Nullable Path key) {
  private static final int DEFAULT_PORT = 8080;
  private static final int HIGHEST_PORT = 65_535;

  static ListenAddress read(YamlNode service, @Nullable Integer portOption, @Nullable Path file) {
    int port =
        portOption != null
            ? portOption
            : Objects.requireNonNullElse(service.get("port").count(), DEFAULT_PORT);
    if (port < 0 || port > HIGHEST_PORT) {
      throw new BridgeException(
          portOption == null ? "invalid-setting" : "usage",
          "The port must be from 0 to " + HIGHEST_PORT + ", but is " + port + ".");
    }
    String url = service.get("url").text();
    if (url != null && !url.matches("https?://[^/?#@\\s]+/?")) {
      throw service
          .get("url")
          .mistake("url must be an address without a path, such as https://bridge.example.org.");
    }
    YamlNode tls = service.get("tls").allowing(List.of("certificate", "key"));
    Path certificate = ServiceSettings.existing(tls.get("certificate"), file);
    Path key = ServiceSettings.existing(tls.get("key"), file);
    if (tls.isPresent() && (certificate == null || key == null)) {
      throw tls.mistake("tls needs both a certificate and a key, as PEM files.");
    }
    String host = service.get("address").text();
    try {
      return new ListenAddress(
          host == null ? InetAddress.getLoopbackAddress() : InetAddress.getAllByName(host)[0],
          port,
          url == null ? null : url.replaceFirst("/$", ""),
          certificate,
          key);
    } catch (UnknownHostException e) {
      throw service
          .get("address")
          .mistake(
              "\"" + host + "\" is not a known address. Use 0.0.0.0 for all of this machine's.");
    }
  }

  /** Whether browsers reach it over https. */
  public boolean isSecure() {
    return certificate != null || (url != null && url.startsWith("https:"));
  }

  /** The host, as a URL spells it. */
  public String host() {
    String host = address.isAnyLocalAddress() ? "localhost" : address.getHostAddress();
    return host.contains(":") ? "[" + host + "]" : host;
  }

  /** The service's address, once it has a port. */
  public String url(int boundPort) {
    return url != null ? url : (isSecure() ? "https://" : "http://") + host() + ":" + boundPort;
  }
}

package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;

/** Turns a reference into its alias, which is the same for every way to write it. */
public final class ReferenceAliases {
  private static final int UUID_LENGTH = 36;

  private ReferenceAliases() {}

  /**
   * {@code Type/id} for a relative, absolute or versioned reference, {@code Type?identifier=token}
   * for a conditional one, and a URN in lower case.
   */
  public static String of(String reference) {
    if (reference.regionMatches(true, 0, "urn:", 0, 4)) {
      return reference.toLowerCase(Locale.ROOT);
    }
    int query = reference.indexOf('?');
    if (query >= 0) {
      return conditional(
          reference.substring(reference.lastIndexOf('/', query) + 1, query),
          reference.substring(query + 1));
    }
    String path = withoutVersion(reference);
    return path.substring(typeStart(path));
  }

  private static String conditional(String type, String query) {
    for (String parameter : query.split("&", -1)) {
      String value = decoded(parameter.substring(parameter.indexOf('=') + 1));
      if (parameter.startsWith("identifier=")) {
        return byIdentifier(type, value);
      }
      if (parameter.startsWith("_id=")) {
        return type + "/" + value;
      }
    }
    return type + "?" + query;
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return text;
    }
  }

  /** The alias of whatever has this identifier, which is system|value or a bare value. */
  public static String byIdentifier(String type, String token) {
    return type + "?identifier=" + token;
  }

  /** The resource type in an alias, or "" for a URN. */
  public static String typeOf(String alias) {
    int end = 0;
    while (end < alias.length() && Character.isLetter(alias.charAt(end))) {
      end++;
    }
    return end < alias.length() && "/?".indexOf(alias.charAt(end)) >= 0
        ? alias.substring(0, end)
        : "";
  }

  /** The server in an absolute reference, without its scheme, or "". */
  public static String serverOf(String reference) {
    if (!reference.startsWith("http") || !reference.contains("://") || reference.contains("?")) {
      return "";
    }
    String path = withoutVersion(reference.substring(reference.indexOf("://") + 3));
    return path.substring(0, typeStart(path)).toLowerCase(Locale.ROOT);
  }

  /** Whether a reference names another server than the one that a resource is from. */
  public static boolean isElsewhere(String reference, RawResource target) {
    String home = serverOf(target.fullUrl());
    String named = serverOf(reference);
    return !home.isEmpty() && !named.isEmpty() && !home.equals(named);
  }

  private static String withoutVersion(String reference) {
    int history = reference.indexOf("/_history");
    return history < 0 ? reference : reference.substring(0, history);
  }

  private static int typeStart(String path) {
    return path.lastIndexOf('/', path.lastIndexOf('/') - 1) + 1;
  }

  static boolean isUuid(String id) {
    return id.length() == UUID_LENGTH && id.charAt(8) == '-' && id.charAt(23) == '-';
  }
}

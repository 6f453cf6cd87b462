package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles.Shape;

/** Gathers a resource's routing elements, and its bundle entry's, as a scanner passes them. */
final class HeaderCollector {
  private static final int LONGEST_VALUE = 2000;

  final List<String> elements = new ArrayList<>(16);
  final List<Shape> shapes = new ArrayList<>(16);
  String type = "";
  int line;
  byte[] bytes = {};
  long offset = RawResource.NO_OFFSET;

  private final List<String> identifiers = new ArrayList<>(0);
  private String id = "";
  private String fullUrl = "";
  private String subject = "";
  private String version = "";
  private String lastUpdated = "";
  private String system = "";
  private String value = "";
  private String method = "";
  private String requested = "";

  /** Whether an element of a resource helps to route it. */
  static boolean isRouting(String element) {
    return switch (element) {
      case "id", "meta", "identifier", "subject", "patient", "individual" -> true;
      default -> false;
    };
  }

  void element(String name, Shape shape) {
    elements.add(name);
    shapes.add(shape);
  }

  /** Notes a primitive child. The parent is "" for a child of the resource or entry itself. */
  void value(String parent, String name, String whole) {
    String text =
        (whole.length() > LONGEST_VALUE ? whole.substring(0, LONGEST_VALUE) : whole).strip();
    switch (parent) {
      case "" -> topLevelValue(name, text);
      case "subject", "patient", "individual" ->
          subject = name.equals("reference") ? text : subject;
      case "meta" -> {
        version = name.equals("versionId") ? text : version;
        lastUpdated = name.equals("lastUpdated") ? text : lastUpdated;
      }
      case "identifier" -> {
        system = name.equals("system") ? text : system;
        value = name.equals("value") ? text : value;
      }
      case "request" -> {
        method = name.equals("method") ? text : method;
        requested = name.equals("url") ? text : requested;
      }
      case "response" -> {
        version =
            name.equals("etag") && version.isEmpty()
                ? text.replace("W/", "").replace("\"", "")
                : version;
        lastUpdated = name.equals("lastModified") && lastUpdated.isEmpty() ? text : lastUpdated;
      }
      default -> {}
    }
  }

  private void topLevelValue(String name, String text) {
    switch (name) {
      case "id" -> id = text;
      case "fullUrl" -> fullUrl = text;
      case "subject", "patient" -> subject = text;
      default -> {}
    }
  }

  /** Notes the end of an identifier: the resource's own if the parent is "", else its subject's. */
  void endIdentifier(String parent) {
    if (!value.isEmpty() && parent.isEmpty()) {
      identifiers.add(system + "|" + value);
    } else if (!value.isEmpty() && subject.isEmpty()) {
      subject =
          ReferenceAliases.byIdentifier(
              "Patient",
              URLEncoder.encode(system.isEmpty() ? value : system + "|" + value, UTF_8)
                  .replace("+", "%20"));
    }
    system = "";
    value = "";
  }

  /** Hands on the resource, or the news of its deletion, unless this was a bundle. */
  void emit(String file, boolean xml, FhirFiles.Handler handler) throws IOException {
    if (method.equals("DELETE")) {
      String alias = ReferenceAliases.of(requested);
      type = ReferenceAliases.typeOf(alias);
      id = alias.substring(alias.indexOf('/') + 1);
      handler.deleted(toResource(file, xml));
    } else if (!type.isEmpty() && !type.equals("Bundle")) {
      if (id.isEmpty()) {
        String alias = ReferenceAliases.of(fullUrl);
        id = alias.substring(Math.max(alias.lastIndexOf('/'), alias.lastIndexOf(':')) + 1);
      }
      handler.resource(toResource(file, xml), new FhirFiles.Outline(elements, shapes));
    }
  }

  private RawResource toResource(String file, boolean xml) {
    return new RawResource(
        file,
        line,
        type,
        id,
        fullUrl,
        subject,
        version,
        lastUpdated,
        identifiers,
        xml,
        bytes,
        offset);
  }
}

package org.dm1bridge.app.hospital;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of a FHIR file in JSON or XML, read without the product's readers or HAPI. A resource
 * has its type for a name.
 *
 * @param text a primitive's value, or ""
 */
record SourceElement(String name, String text, int line, List<SourceElement> children) {
  static SourceElement read(Path file) throws IOException, XMLStreamException {
    try (InputStream in = Files.newInputStream(file)) {
      if (file.toString().endsWith(".json")) {
        JsonParser json = new JsonFactory().createParser(in);
        json.nextToken();
        return read("", json).get(0);
      }
      XMLStreamReader xml = XMLInputFactory.newDefaultFactory().createXMLStreamReader(in);
      xml.nextTag();
      return read(xml);
    }
  }

  private static List<SourceElement> read(String name, JsonParser json) throws IOException {
    int line = json.currentTokenLocation().getLineNr();
    List<SourceElement> within = new ArrayList<>();
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        within.addAll(read(name, json));
      }
      return within;
    }
    if (json.currentToken() != JsonToken.START_OBJECT) {
      return List.of(new SourceElement(name, json.getText(), line, within));
    }
    while (json.nextToken() != JsonToken.END_OBJECT) {
      String child = json.currentName();
      json.nextToken();
      within.addAll(read(child, json));
    }
    SourceElement object = new SourceElement(name, "", line, within);
    String type = object.text("resourceType");
    return List.of(
        type.isEmpty()
            ? object
            : new SourceElement(
                name, "", line, List.of(new SourceElement(type, "", line, within))));
  }

  private static SourceElement read(XMLStreamReader xml) throws XMLStreamException {
    SourceElement element =
        new SourceElement(
            xml.getLocalName(),
            Objects.toString(xml.getAttributeValue(null, "value"), ""),
            xml.getLocation().getLineNumber(),
            new ArrayList<>());
    for (int event = xml.next(); event != XMLStreamReader.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamReader.START_ELEMENT) {
        element.children.add(read(xml));
      }
    }
    return element;
  }

  boolean isResource() {
    return !name.isEmpty() && Character.isUpperCase(name.charAt(0));
  }

  /** The resources in a file, but for bundles and contained ones. */
  Stream<SourceElement> resources() {
    return isResource() && !name.equals("Bundle")
        ? Stream.of(this)
        : children.stream().flatMap(SourceElement::resources);
  }

  /** The elements at a path, with dots between its names. */
  Stream<SourceElement> at(String path) {
    String[] steps = path.split("\\.", 2);
    Stream<SourceElement> found = children.stream().filter(child -> child.name.equals(steps[0]));
    return steps.length == 1 ? found : found.flatMap(child -> child.at(steps[1]));
  }

  /** The first text at a path, or "". */
  String text(String path) {
    return at(path).map(SourceElement::text).findFirst().orElse("");
  }

  /** Visits each element within this one, with its path. */
  void walk(String path, BiConsumer<String, SourceElement> visitor) {
    for (SourceElement child : children) {
      visitor.accept(path + "." + child.name, child);
      child.walk(path + "." + child.name, visitor);
    }
  }
}

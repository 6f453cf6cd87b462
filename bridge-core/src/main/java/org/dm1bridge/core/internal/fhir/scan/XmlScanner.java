package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.xml.XmlEscapers;
import java.io.IOException;
import java.io.Reader;
import java.util.Objects;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles.Shape;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.spi.xml.XmlReaders;
import org.jspecify.annotations.Nullable;

/** Cuts XML into resources, each of which is a document of its own. A DTD is refused. */
final class XmlScanner {
  private final String file;
  private final XMLStreamReader xml;
  private final FhirFiles.Handler handler;
  private final StringBuilder copy = new StringBuilder();
  private int depth;

  private XmlScanner(String file, XMLStreamReader xml, FhirFiles.Handler handler) {
    this.file = file;
    this.xml = xml;
    this.handler = handler;
  }

  static void scan(String file, Reader text, FhirFiles.Handler handler) throws IOException {
    try {
      XMLStreamReader xml = XmlReaders.factory().createXMLStreamReader(text);
      XmlScanner scanner = new XmlScanner(file, xml, handler);
      while (scanner.nextChild()) {
        HeaderCollector header = new HeaderCollector();
        scanner.resource(header);
        header.emit(file, true, handler);
      }
    } catch (XMLStreamException e) {
      // The parser's own message quotes the text, which may be a name.
      String where = e.getLocation() == null ? file : file + ":" + e.getLocation().getLineNumber();
      throw new BridgeException("unreadable-input", where + ": the XML is cut short or malformed.");
    }
  }

  /** Moves to the current element's next child, or past its end, and copies any text. */
  private boolean nextChild() throws XMLStreamException {
    while (xml.hasNext()) {
      switch (xml.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          if (++depth > InputLimits.NESTING) {
            throw new BridgeException("unreadable-input", file + ": the XML is nested too deeply.");
          }
          return true;
        }
        case XMLStreamConstants.END_ELEMENT -> {
          depth--;
          return false;
        }
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
            copy.append(XmlEscapers.xmlContentEscaper().escape(xml.getText()));
        case XMLStreamConstants.DTD ->
            throw new BridgeException(
                "unreadable-input", file + ": FHIR XML may not have a DOCTYPE. Remove it.");
        default -> {}
      }
      if (copy.length() > FhirFiles.LARGEST) {
        throw FhirFiles.tooLarge(file);
      }
    }
    return false;
  }

  private void resource(HeaderCollector header) throws XMLStreamException, IOException {
    header.type = xml.getLocalName();
    header.line = xml.getLocation().getLineNumber();
    copy.setLength(0);
    String namespace = copyStart("");
    while (nextChild()) {
      String name = xml.getLocalName();
      if (header.type.equals("Bundle") && name.equals("entry")) {
        entry();
      } else {
        header.element(
            name, xml.getAttributeValue(null, "value") == null ? Shape.OBJECT : Shape.VALUE);
        element(HeaderCollector.isRouting(name) ? header : null, "", namespace);
      }
    }
    header.bytes = copy.append("</").append(header.type).append('>').toString().getBytes(UTF_8);
  }

  private void entry() throws XMLStreamException, IOException {
    HeaderCollector header = new HeaderCollector();
    while (nextChild()) {
      if (xml.getLocalName().equals("resource")) {
        while (nextChild()) {
          resource(header);
        }
      } else {
        element(header, "", "");
      }
    }
    header.emit(file, true, handler);
  }

  private void element(@Nullable HeaderCollector header, String parent, String outerNamespace)
      throws XMLStreamException {
    String name = xml.getLocalName();
    String value = xml.getAttributeValue(null, "value");
    if (header != null && value != null) {
      header.value(parent, name, value);
    }
    boolean identifier = name.equals("identifier") && !parent.equals("identifier");
    String namespace = copyStart(outerNamespace);
    while (nextChild()) {
      element(parent.isEmpty() || identifier ? header : null, name, namespace);
    }
    copy.append("</").append(name).append('>');
    if (header != null && identifier) {
      header.endIdentifier(parent);
    }
  }

  private String copyStart(String outerNamespace) {
    String namespace = Objects.requireNonNullElse(xml.getNamespaceURI(), "");
    copy.append('<').append(xml.getLocalName());
    if (!namespace.equals(outerNamespace)) {
      copyAttribute("xmlns", namespace);
    }
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeName(i).getNamespaceURI().isEmpty()) {
        copyAttribute(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
      }
    }
    copy.append('>');
    return namespace;
  }

  private void copyAttribute(String name, String value) {
    copy.append(' ')
        .append(name)
        .append("=\"")
        .append(XmlEscapers.xmlAttributeEscaper().escape(value))
        .append('"');
  }
}

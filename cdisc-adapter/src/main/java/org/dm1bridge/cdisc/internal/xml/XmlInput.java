package org.dm1bridge.cdisc.internal.xml;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.spi.xml.XmlReaders;

/** Walks the elements of an XML file by their local names, without DTDs or external entities. */
public final class XmlInput {
  /** Takes the start of each element. */
  @FunctionalInterface
  public interface Handler {
    void start(String element, XmlInput xml) throws IOException;

    default void end(String element) throws IOException {}
  }

  private final InputFile file;
  private final XMLStreamReader reader;
  private final Deque<String> open = new ArrayDeque<>();

  private XmlInput(InputFile file, XMLStreamReader reader) {
    this.file = file;
    this.reader = reader;
  }

  /**
   * Reads the file through.
   *
   * @throws BridgeException if it is not well-formed
   */
  public static void read(InputFile file, Handler handler) throws IOException {
    try (Reader text = file.reader()) {
      new XmlInput(file, XmlReaders.factory().createXMLStreamReader(text)).walk(handler);
    } catch (XMLStreamException e) {
      throw malformed(file, e);
    }
  }

  /** The parser's own message may quote the data. */
  private static BridgeException malformed(InputFile file, XMLStreamException e) {
    return file.unreadable(
        XmlReaders.lineOf(e), "this XML is truncated or not well-formed. Export it again.");
  }

  private void walk(Handler handler) throws XMLStreamException, IOException {
    while (reader.hasNext()) {
      if (reader.next() == XMLStreamConstants.START_ELEMENT) {
        handler.start(reader.getLocalName(), this);
        open.push(reader.getLocalName());
        if (open.size() > InputLimits.NESTING) {
          throw file.tooLarge(
              line(), "its elements are nested more than " + InputLimits.NESTING + " deep.");
        }
      }
      if (reader.isEndElement()) {
        handler.end(open.pop());
      }
    }
  }

  /** The name of the element that holds this one, or "". */
  public String parent() {
    return Objects.requireNonNullElse(open.peek(), "");
  }

  /** The attribute of this local name in any namespace, or "". */
  public String attribute(String name) {
    return XmlReaders.attribute(reader, name);
  }

  /** The element's text, trimmed. Ask for its attributes first. */
  public String text() {
    try {
      return reader.getElementText().strip();
    } catch (XMLStreamException e) {
      throw malformed(file, e);
    }
  }

  public int line() {
    return reader.getLocation().getLineNumber();
  }
}

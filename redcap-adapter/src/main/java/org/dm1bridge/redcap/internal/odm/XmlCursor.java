package org.dm1bridge.redcap.internal.odm;

import com.ctc.wstx.api.WstxInputProperties;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.spi.table.CellText;
import org.dm1bridge.core.spi.xml.XmlReaders;

/** Streams the elements of REDCap's XML by their local names, with no DTD or external entity. */
public final class XmlCursor implements Closeable {
  private static final Pattern START = Pattern.compile("\\s*+<");

  private final InputFile file;
  private final Reader text;
  private final XMLStreamReader xml;
  private int depth;

  public XmlCursor(InputFile file) throws IOException {
    this.file = file;
    XMLInputFactory factory = XmlReaders.factory();
    factory.setProperty("com.ctc.wstx.lazyParsing", false);
    factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, InputLimits.NESTING);
    factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTE_SIZE, InputLimits.ROW);
    // With this, an uploaded file's content passes in pieces rather than whole.
    factory.setProperty(WstxInputProperties.P_MIN_TEXT_SEGMENT, 64);
    text = new AttributeEscaper(file.reader());
    try {
      xml = factory.createXMLStreamReader(text);
    } catch (XMLStreamException e) {
      text.close();
      throw malformed(e);
    }
  }

  public static boolean isXml(InputFile file) throws IOException {
    return START.matcher(file.head()).lookingAt();
  }

  /** How many elements are open, the current one included. */
  public int depth() {
    return depth;
  }

  /** Moves to the next element within the one that is open at this depth. False at its end. */
  public boolean nextWithin(int outer) {
    while (depth >= outer) {
      int event = next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
      if (event == XMLStreamConstants.END_DOCUMENT) {
        break;
      }
    }
    return false;
  }

  private int next() {
    try {
      int event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
      if (event == XMLStreamConstants.DTD) {
        throw file.unreadable(
            line(),
            "the XML has a DOCTYPE, which REDCap does not write and which is not read. Remove it.");
      }
      depth +=
          event == XMLStreamConstants.START_ELEMENT
              ? 1
              : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
      return event;
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  public String name() {
    return xml.getLocalName();
  }

  public int line() {
    return xml.getLocation().getLineNumber();
  }

  /** An attribute of the current element in any namespace, or "". */
  String get(String attribute) {
    String value = XmlReaders.attribute(xml, attribute);
    if (value.length() > InputLimits.CELL) {
      CellText.checkSize(value, file, line());
    }
    return CellText.clean(value);
  }

  /** All the text within the current element, which this moves to the end of. */
  public String text() {
    StringBuilder content = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = next();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        content.append(xml.getText());
        if (content.length() > InputLimits.CELL) {
          CellText.checkSize(content.toString(), file, line());
        }
      }
    }
    return CellText.clean(content.toString());
  }

  private BridgeException malformed(XMLStreamException e) {
    String message = String.valueOf(e.getMessage());
    if (message.contains("limit")) {
      return file.tooLarge(
          XmlReaders.lineOf(e),
          "the XML is over a limit: "
              + InputLimits.spelt(InputLimits.CELL)
              + " characters in a value, or "
              + InputLimits.NESTING
              + " levels of nesting.");
    }
    return file.unreadable(
        XmlReaders.lineOf(e),
        message.contains("EOF") || message.contains("end of input")
            ? "the XML ends too early. The file is cut off: export it again."
            : "the XML is malformed here. Look for a bare & or <, or a tag that is not closed, or export it again.");
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}

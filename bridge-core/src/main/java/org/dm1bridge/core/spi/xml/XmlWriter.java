package org.dm1bridge.core.spi.xml;

import com.ctc.wstx.api.WstxOutputProperties;
import com.ctc.wstx.stax.WstxOutputFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.dataformat.xml.XmlFactory;
import com.fasterxml.jackson.dataformat.xml.ser.ToXmlGenerator;
import com.fasterxml.jackson.dataformat.xml.util.DefaultXmlPrettyPrinter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamWriter2;

/**
 * Streams elements through Jackson's XML generator, one on each line, with a line feed on every
 * system. Not thread-safe.
 *
 * <p>XML cannot hold most control characters, even escaped. Each document names the text that
 * stands in for one.
 */
public final class XmlWriter {
  private static final XmlFactory FACTORY = factory();
  private static final char[] LINE_START = ("\n" + " ".repeat(16)).toCharArray();

  /** Jackson's own two spaces would make a file of clinical data a tenth larger. */
  private static final class OneSpaceIndenter implements DefaultXmlPrettyPrinter.Indenter {
    @Override
    public void writeIndentation(JsonGenerator xml, int level) throws IOException {
      xml.writeRaw(LINE_START, 0, Math.min(1 + level, LINE_START.length));
    }

    @Override
    public void writeIndentation(XMLStreamWriter2 xml, int level) throws XMLStreamException {
      xml.writeRaw(LINE_START, 0, Math.min(1 + level, LINE_START.length));
    }

    @Override
    public boolean isInline() {
      return false;
    }
  }

  private final ToXmlGenerator xml;
  private final String standIn;

  private XmlWriter(Writer out, String standIn) throws IOException {
    this.standIn = standIn;
    xml = FACTORY.createGenerator(out);
    DefaultXmlPrettyPrinter printer = new DefaultXmlPrettyPrinter().withCustomNewLine("\n");
    printer.indentObjectsWith(new OneSpaceIndenter());
    xml.setPrettyPrinter(printer);
  }

  private static XmlFactory factory() {
    XMLOutputFactory stax = new WstxOutputFactory();
    stax.setProperty(WstxOutputProperties.P_USE_DOUBLE_QUOTES_IN_XML_DECL, true);
    XmlFactory factory = new XmlFactory(XmlReaders.factory(), stax);
    factory.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
    return factory;
  }

  /** Starts a document. The output must encode as UTF-8, and is the caller's to close. */
  public static XmlWriter document(Writer out, String standIn) throws IOException {
    XmlWriter writer = new XmlWriter(out, standIn);
    writer.xml.enable(ToXmlGenerator.Feature.WRITE_XML_DECLARATION).initGenerator();
    return writer;
  }

  /** The text of one element, which can be made on any thread and put into a document later. */
  public static String fragment(XmlElement element, String standIn) throws IOException {
    StringWriter text = new StringWriter();
    new XmlWriter(text, standIn).write(element).finish();
    return text.toString();
  }

  /** Names the document's XSLT stylesheet, before the root. The name must need no escaping. */
  public XmlWriter stylesheet(String file) throws IOException {
    try {
      xml.getStaxWriter()
          .writeProcessingInstruction("xml-stylesheet", "type=\"text/xsl\" href=\"" + file + "\"");
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
    xml.writeRaw('\n');
    return this;
  }

  /** Writes a whole element. */
  public XmlWriter write(XmlElement element) throws IOException {
    return open(element).end();
  }

  /** Writes an element and the children that it has, and leaves it open for more. */
  public XmlWriter open(XmlElement element) throws IOException {
    // A name is written with its prefix and no namespace, so a fragment declares none again.
    if (xml.inRoot()) {
      xml.setNextName(new QName(element.name));
    } else {
      xml.writeFieldName(element.name);
    }
    xml.writeStartObject();
    xml.setNextIsAttribute(true);
    for (XmlElement.Attribute attribute : element.attributes) {
      xml.writeStringField(attribute.name(), allowed(attribute.value()));
    }
    xml.setNextIsAttribute(false);
    if (element.text != null) {
      xml.setNextIsUnwrapped(true);
      xml.writeStringField("", allowed(element.text));
    }
    for (XmlElement child : element.children) {
      write(child);
    }
    return this;
  }

  /** Ends the innermost open element. */
  public XmlWriter end() throws IOException {
    xml.writeEndObject();
    return this;
  }

  /** Flushes the output, so that the caller can append {@link #fragment}s to the open element. */
  public void flushForFragments() throws IOException {
    xml.writeRaw('\n');
    xml.flush();
  }

  /** Ends every open element, and flushes the output. */
  public void finish() throws IOException {
    xml.close();
  }

  private String allowed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isAllowed(text.charAt(i))) {
        // Half of a surrogate pair also comes here, and is kept if the other half follows.
        StringBuilder kept = new StringBuilder();
        text.codePoints().forEach(c -> kept.append(isAllowed(c) ? Character.toString(c) : standIn));
        return kept.toString();
      }
    }
    return text;
  }

  /** The production {@code Char} of XML 1.0. */
  private static boolean isAllowed(int c) {
    return c < ' '
        ? c == '\t' || c == '\n' || c == '\r'
        : c < 0xD800 || (c >= 0xE000 && c <= 0xFFFD) || c >= 0x10000;
  }
}

package org.dm1bridge.core.spi.xml;

import com.ctc.wstx.stax.WstxInputFactory;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Safe StAX reading, by the same parser whatever else is on the class path. */
public final class XmlReaders {
  private XmlReaders() {}

  /** A new factory whose readers follow no DTD and no external entity. */
  public static XMLInputFactory factory() {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    return factory;
  }

  /** The current element's attribute of this local name in any namespace, or "". */
  public static String attribute(XMLStreamReader reader, String name) {
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      if (reader.getAttributeLocalName(i).equals(name)) {
        return reader.getAttributeValue(i);
      }
    }
    return "";
  }

  /** The line at which reading failed, or 1 if the parser does not say. */
  public static int lineOf(XMLStreamException failure) {
    return failure.getLocation() == null ? 1 : failure.getLocation().getLineNumber();
  }
}

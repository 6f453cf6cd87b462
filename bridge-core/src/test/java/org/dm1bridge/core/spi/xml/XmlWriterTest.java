package org.dm1bridge.core.spi.xml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dm1bridge.core.spi.xml.XmlElement.element;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

class XmlWriterTest {
  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of(
            "a", " ", "\t", "\n", "\r", "<", ">", "&", "\"", "'", "]]>", "&amp;", "é", "😀",
            "\u0085", "\u2028")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "15", tries = 200)
  void anotherParserReadsBackEveryAttributeAndText(@ForAll("texts") String text) throws Exception {
    Element read = parse(XmlWriter.fragment(element("a", text).with("b", text), ""));
    assertThat(read.getAttribute("b")).isEqualTo(text);
    assertThat(read.hasAttribute("b")).isEqualTo(!text.isEmpty());
    assertThat(read.getTextContent()).isEqualTo(text);
  }

  @Test
  void aCharacterThatXmlForbidsGivesWayToTheStandIn() throws Exception {
    String text = "a\0b" + (char) 0x1F + "c" + (char) 0xFFFE + "d" + (char) 0xD83D + "e😀";
    XmlElement element = element("a", text).with("b", text);
    assertThat(parse(XmlWriter.fragment(element, "")).getAttribute("b")).isEqualTo("abcde😀");
    assertThat(parse(XmlWriter.fragment(element, " ")).getTextContent()).isEqualTo("a b c d e😀");
  }

  @Test
  void aFragmentUsesThePrefixesOfTheDocumentThatItIsPutInto() throws Exception {
    StringWriter out = new StringWriter();
    XmlWriter xml =
        XmlWriter.document(out, "")
            .open(element("root").with("xmlns", "urn:a").with("xmlns:p", "urn:p"))
            .write(element("p:title", "T").with("xml:lang", "en"))
            .open(element("records"));
    xml.flushForFragments();
    out.write(XmlWriter.fragment(element("record").with("p:id", "1").add(element("value")), ""));
    xml.finish();
    assertThat(out.toString())
        .isEqualTo(
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <root xmlns="urn:a" xmlns:p="urn:p">
             <p:title xml:lang="en">T</p:title>
             <records>
            <record p:id="1">
             <value/>
            </record>
            </records>
            </root>
            """);
    Element record =
        (Element) parse(out.toString()).getElementsByTagNameNS("urn:a", "record").item(0);
    assertThat(record.getAttributeNS("urn:p", "id")).isEqualTo("1");
  }

  @Test
  void elementsReachTheOutputBeforeTheDocumentEnds() throws IOException {
    StringWriter out = new StringWriter();
    XmlWriter xml = XmlWriter.document(out, "").open(element("root"));
    for (int i = 0; i < 10_000; i++) {
      xml.write(Odm.itemData("item", "value"));
    }
    int before = out.getBuffer().length();
    xml.finish();
    assertThat(out.getBuffer().length() - before).isLessThan(before / 20);
  }

  private static Element parse(String xml) throws Exception {
    return DocumentBuilderFactory.newDefaultNSInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(xml)))
        .getDocumentElement();
  }
}

package org.dm1bridge.app.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.Text;
import org.xml.sax.SAXException;

/** What release 1.0.0 stored. The README beside the files says how each was made. */
public final class Release {
  private Release() {}

  /** A stored file or folder. */
  public static Path file(String name) {
    return Needs.project("bridge-app/src/test/release-1.0.0").resolve(name);
  }

  /** Unpacks a stored zip into a folder, and returns that folder. */
  public static Path unpack(String name, Path folder) throws IOException {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file(name)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.isDirectory()) {
          Path file = folder.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(zip, file);
        }
      }
    }
    return folder;
  }

  /** The SHA-256 of each data file by name. An XML file's is that of its canonical form. */
  public static Map<String, String> checksums(Output output) {
    Map<String, String> sums = new TreeMap<>();
    output
        .data()
        .forEach(
            (name, latin1) -> {
              byte[] bytes = latin1.getBytes(ISO_8859_1);
              sums.put(
                  name.replace('\\', '/'),
                  Hashing.sha256()
                      .hashBytes(name.endsWith(".xml") ? canonical(bytes).getBytes(UTF_8) : bytes)
                      .toString());
            });
    return sums;
  }

  /** A document's content, whatever its indentation, escapes and order of attributes. */
  static String canonical(byte[] xml) {
    try {
      DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultInstance();
      parsers.setCoalescing(true);
      parsers.setIgnoringComments(true);
      StringBuilder text = new StringBuilder();
      append(parsers.newDocumentBuilder().parse(new ByteArrayInputStream(xml)), text);
      return text.toString();
    } catch (IOException | ParserConfigurationException | SAXException e) {
      throw new AssertionError("The XML cannot be read", e);
    }
  }

  private static void append(Node node, StringBuilder text) {
    if (node instanceof Text piece) {
      boolean mayBeLayout =
          node.getPreviousSibling() != null
              || node.getNextSibling() != null
              || piece.getData().contains("\n");
      if (!(mayBeLayout && piece.getData().isBlank())) {
        text.append(piece.getData());
      }
      return;
    }
    Map<String, String> attributes = new TreeMap<>();
    for (int i = 0; node instanceof Element && i < node.getAttributes().getLength(); i++) {
      Node attribute = node.getAttributes().item(i);
      attributes.put(attribute.getNodeName(), attribute.getNodeValue());
    }
    text.append('\u0001').append(node.getNodeName()).append(attributes).append(node.getNodeValue());
    for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
      append(child, text);
    }
    text.append('\u0002');
  }
}

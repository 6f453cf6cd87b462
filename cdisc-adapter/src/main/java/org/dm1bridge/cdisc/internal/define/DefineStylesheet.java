package org.dm1bridge.cdisc.internal.define;

import com.google.common.base.Suppliers;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Files;
import java.util.Objects;
import java.util.function.Supplier;
import javax.xml.XMLConstants;
import javax.xml.transform.Templates;
import javax.xml.transform.TransformerConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import org.dm1bridge.core.spi.io.OutputFolder;

/**
 * The stylesheet that define.xml names. Browsers apply none to a local file, so the package also
 * gets the page that it makes.
 */
public final class DefineStylesheet {
  static final String FILE = "define.xsl";

  private static final URL SOURCE = Resources.getResource(DefineStylesheet.class, FILE);
  private static final Supplier<Templates> COMPILED = Suppliers.memoize(DefineStylesheet::compile);

  private DefineStylesheet() {}

  /** Compiles it while the subjects are converted. A failure shows again in {@link #write}. */
  public static void startCompiling() {
    Thread thread = new Thread(() -> Objects.requireNonNull(COMPILED.get()), "bridge-stylesheet");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, cause) -> {});
    thread.start();
  }

  /** Writes the stylesheet, and define.html from the folder's define.xml. */
  public static void write(OutputFolder out) throws IOException {
    try (OutputStream copy = out.stream(FILE)) {
      Resources.copy(SOURCE, copy);
    }
    StringWriter html = new StringWriter();
    try (InputStream xml = Files.newInputStream(out.path("define.xml"))) {
      COMPILED.get().newTransformer().transform(new StreamSource(xml), new StreamResult(html));
    } catch (TransformerException e) {
      throw new IOException(e.getMessage(), e);
    }
    // The transformer ends lines as the system does.
    Files.writeString(out.path("define.html"), html.toString().replace("\r\n", "\n"));
  }

  private static Templates compile() {
    try (InputStream xsl = SOURCE.openStream()) {
      TransformerFactory factory = TransformerFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_STYLESHEET, "");
      return factory.newTemplates(new StreamSource(xsl));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (TransformerConfigurationException e) {
      throw new IllegalStateException(FILE + " does not compile", e);
    }
  }
}

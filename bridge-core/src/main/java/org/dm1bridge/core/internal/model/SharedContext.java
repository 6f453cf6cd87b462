package org.dm1bridge.core.internal.model;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.PerformanceOptionsEnum;
import ca.uhn.fhir.util.XmlUtil;
import java.io.IOException;
import java.io.Writer;
import java.net.URL;
import java.util.Enumeration;
import java.util.ServiceLoader;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;

/** Holds the one FHIR context, which is slow to make, so that it is made on first use. */
public final class SharedContext {
  public static final FhirContext R4 = create();

  private SharedContext() {}

  private static FhirContext create() {
    boolean woodstoxIsDefault =
        ServiceLoader.load(XMLInputFactory.class).stream()
            .findFirst()
            .filter(first -> first.type().getName().startsWith("com.ctc.wstx."))
            .isPresent();
    if (!woodstoxIsDefault) {
      giveHapiWoodstox();
    }
    FhirContext context = FhirContext.forR4();
    context.setPerformanceOptions(PerformanceOptionsEnum.DEFERRED_MODEL_SCANNING);
    context
        .getParserOptions()
        .setStripVersionsFromReferences(false)
        .setOverrideResourceIdWithBundleEntryFullUrl(false)
        .setAutoContainReferenceTargetsWithNoId(false);
    return context;
  }

  /**
   * HAPI takes the first StAX parser on the class path, and fails with Aalto, which the workbook
   * reader brings. It keeps its three factories once it has made them, so they are made here, while
   * this thread finds no other parser than Woodstox. Other code keeps its own default.
   */
  private static void giveHapiWoodstox() {
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(
        new ClassLoader(SharedContext.class.getClassLoader()) {
          @Override
          public Enumeration<URL> getResources(String name) throws IOException {
            return super.getResources(
                name.replace("META-INF/services/javax.xml.stream.", "org/dm1bridge/core/stax/"));
          }
        });
    try {
      XmlUtil.encode(XmlUtil.parse("<div/>"));
      XmlUtil.createXmlStreamWriter(Writer.nullWriter());
    } catch (XMLStreamException e) {
      throw new IllegalStateException("Woodstox cannot be started", e);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }
}

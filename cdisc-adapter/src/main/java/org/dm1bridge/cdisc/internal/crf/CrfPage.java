package org.dm1bridge.cdisc.internal.crf;

import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import org.dm1bridge.cdisc.internal.html.HtmlPage;

/** The annotated CRF as one web page, whose annotations can be switched off. */
public final class CrfPage {
  private CrfPage() {}

  public static void write(Crf crf, Writer out) throws IOException {
    HtmlPage.write(
        crf.studyId() + ": annotated CRF",
        "acrf.html.mustache",
        Map.of("crf", crf, "introduction", Crf.INTRODUCTION),
        out);
  }
}

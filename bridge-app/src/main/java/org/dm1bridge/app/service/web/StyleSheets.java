package org.dm1bridge.app.service.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Base64;
import org.apache.commons.codec.digest.DigestUtils;
import org.dm1bridge.core.engine.Reports;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;

/**
 * The style sheets as one text. The sign-in page holds it inline, so that no other address is open.
 */
@Component("styles")
public final class StyleSheets {
  /** Where the pages' style sheet and script are on the class path. */
  public static final String ASSETS = "org/dm1bridge/app/service/assets/";

  private final String text;

  StyleSheets() throws IOException {
    text =
        new ClassPathResource(Reports.ASSETS + "report.css").getContentAsString(UTF_8)
            + new ClassPathResource(ASSETS + "service.css").getContentAsString(UTF_8);
  }

  public String text() {
    return text;
  }

  /** The source by which a content security policy allows it. */
  public String policySource() {
    return "'sha256-" + Base64.getEncoder().encodeToString(DigestUtils.sha256(text)) + "'";
  }
}

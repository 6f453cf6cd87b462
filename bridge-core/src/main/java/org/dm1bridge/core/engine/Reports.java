package org.dm1bridge.core.engine;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.function.BiFunction;
import org.dm1bridge.core.internal.profile.RunAudit;
import org.dm1bridge.core.internal.report.RemedyLinks;
import org.dm1bridge.core.internal.report.ReportJson;
import org.dm1bridge.core.internal.report.ReportPage;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.RemedyPage;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.jspecify.annotations.Nullable;

/** Writes the report folder, which stays with the sender, and helps a site to embed its page. */
public final class Reports {
  /** Where the page's style sheet and script are on the class path. */
  public static final String ASSETS = ReportPage.ASSETS;

  private Reports() {}

  /** A target of {@code --to} as people write it. */
  public static String nameOf(String target) {
    return ReportPage.nameOf(target);
  }

  /** The part of a written page that another page can embed. It has no inline style or script. */
  public static String bodyOf(String page) {
    return page.substring(page.indexOf("<div class=\"report\">"), page.lastIndexOf("</main>"));
  }

  /**
   * A {@linkplain #bodyOf body} in which each piece of advice links to the page that mends it, in
   * place of naming a key of study.yaml or a flag. The body of an earlier release has no such
   * advice, and comes back as it is.
   *
   * @param addresses gives the address of a page and an anchor on it, or null to keep the advice's
   *     own words. {@link RemedyPage} says what each page's anchors are. An anchor may be "" or a
   *     user's text, so the function must encode it for the address. The address is escaped here.
   */
  public static String withLinks(
      String body, BiFunction<RemedyPage, String, @Nullable String> addresses) {
    return RemedyLinks.link(body, addresses);
  }

  /** Writes every file of the report, and returns its totals. */
  public static Totals write(Run run, OutputFolder out) throws IOException {
    Tally tally = run.tally();
    Options options = run.options();
    Totals totals = tally.report();
    try (Writer json = out.writer(OutputFolder.REPORT + "report.json")) {
      ReportJson.write(totals, tally.details(), json);
    }
    try (Writer page = out.writer(OutputFolder.REPORT + "index.html")) {
      new ReportPage(totals, tally.details(), options).write(run.study(), run.createdAt(), page);
    }
    if (options.audit()) {
      String what = options.target() == null ? "validate" : "convert to " + options.target();
      Files.writeString(
          out.path(RunAudit.FILE),
          RunAudit.json(RunAudit.of(what, options.purpose(), totals, run.createdAt())));
    }
    tally.moveListsTo(out);
    return totals;
  }
}

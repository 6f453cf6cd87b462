package org.dm1bridge.core.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.engine.Reports;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.study.Study;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReportPageTest {
  private static final String MARKUP = "<script>alert('x')</script>";

  private ScratchFolder scratch;
  private Tally tally;

  @BeforeEach
  void start() throws IOException {
    scratch = ScratchFolder.create();
    tally = new Tally(scratch, false);
  }

  @AfterEach
  void end() throws IOException {
    tally.close();
    scratch.close();
  }

  private String page(Options options) throws IOException {
    StringWriter page = new StringWriter();
    new ReportPage(tally.report(), tally.details(), options).write(Study.NONE, Instant.EPOCH, page);
    return page.toString();
  }

  private String converted() throws IOException {
    return page(Options.of(List.of()).to("sdtm"));
  }

  private void written(String form, Fate fate, String to, Finding... findings) throws IOException {
    tally.add(
        new Account(
            Account.Outcome.WRITTEN,
            "",
            Map.of(new Account.Flow(form, form, fate, "", to), 3),
            List.of(findings),
            "",
            Map.of(),
            Map.of()));
  }

  @Test
  void tellsWhoWasWithheldAndPutsErrorsFirst() throws IOException {
    written(
        "vitals",
        Fate.MAPPED,
        "VS",
        Finding.warning("odd", "Look at this."),
        Finding.error("invalid-date", "Mend this.")
            .at("export.csv", 1207)
            .about("P1")
            .in("seen_on")
            .quoting("2023-02-29"));
    tally.add(
        new Account(
            Account.Outcome.WITHHELD,
            "consent refused",
            Map.of(),
            List.of(Finding.info("refused", "No consent.").about("P2")),
            "",
            Map.of(),
            Map.of()));

    assertThat(converted())
        .containsSubsequence(
            "1 of 2 subjects converted to SDTM",
            "vitals → VS: 3 mapped",
            "Mend this.",
            "seen_on",
            "P1",
            "2023-02-29",
            "export.csv:1207",
            "Look at this.",
            "consent refused<small>P2</small>",
            "1 of 1")
        .contains("1970-01-01 00:00 UTC")
        .doesNotContain("http://", "https://", "src=");
  }

  @Test
  void showsMarkupAsText() throws IOException {
    tally.input(MARKUP, MARKUP);
    tally.identifier(MARKUP, MARKUP);
    tally.output(MARKUP, 1);
    written(
        MARKUP,
        Fate.KEPT,
        MARKUP,
        Finding.error(MARKUP, MARKUP).at(MARKUP, 1).about(MARKUP).in(MARKUP).quoting(MARKUP));

    assertThat(Reports.bodyOf(converted()))
        .contains("&lt;script&gt;alert")
        .doesNotContain("<script", "style=");
  }

  @Test
  void staysSmallWhenEveryDateIsWrong() throws IOException {
    for (int i = 0; i < 30_000; i++) {
      written(
          "form_" + i % 500,
          Fate.REJECTED,
          "",
          Finding.error("invalid-date", "Not a date, way " + i % 150)
              .at("export.csv", i + 2)
              .about("P" + i)
              .in("date_" + i % 900)
              .quoting("31.02.2024"));
    }

    assertThat(converted())
        .hasSizeLessThan(250_000)
        .containsOnlyOnce("<details")
        .contains("kind, in 30,000 places", "all others", "29,700 more, with 600 further fields,");
  }

  @Test
  void countsEveryFindingWhenThereAreTooManyKindsAndFields() throws IOException {
    for (int i = 0; i < 12_000; i++) {
      tally.add(Finding.warning("kind-" + i % 120, "Look.").at("export.csv", i).in("field_" + i));
    }

    assertThat(converted())
        .hasSizeLessThan(600_000)
        .contains("kinds, in 12,000 places", "2,000 findings of other kinds", ">100</span>");
  }

  @Test
  void likeFindingsAreOneLineWithEachFieldsOwnWordsAndLink() throws IOException {
    for (String variable :
        List.of("SITEID", "COUNTRY", "AEDECOD", "CMDECOD", "RFSTDTC", "DVTERM")) {
      tally.add(Finding.warning("CORE-000356", "A required variable is empty.").in(variable));
    }
    tally.add(Finding.error("invalid-choice", "No such choice. Use A.").in("first"));
    tally.add(Finding.error("invalid-choice", "No such choice. Use B.").in("second"));
    String body = Reports.bodyOf(converted());

    assertThat(body.split("<details", -1)).hasSize(3);
    assertThat(body)
        .containsSubsequence(
            "No such choice.<small>first · second", "first", "Use A.", "second", "Use B.")
        .contains("In study.yaml: site and country.")
        .doesNotContain("class=\"mend\" href");
    assertThat(Reports.withLinks(body, (page, anchor) -> "/" + page.code() + "?a&" + anchor))
        .containsSubsequence(
            "SITEID</code>", "/study?a&amp;site\">Study<",
            "COUNTRY</code>", "/study?a&amp;country",
            "AEDECOD</code>", "/coding?a&amp;meddra",
            "CMDECOD</code>", "/coding?a&amp;whodrug",
            "RFSTDTC</code>", "/study?a&amp;referenceDate")
        .doesNotContain("study.yaml", "/map?");
    assertThat(Reports.withLinks(body, (page, anchor) -> null)).isEqualTo(body);
  }

  @Test
  void aUsersTextCannotPassForALink() throws IOException {
    String mark = "<span class=\"mend\" data-page=\"study\" data-at=\"id\">$1</span>";
    tally.add(Finding.error("odd", mark).in(mark).quoting(mark));

    assertThat(Reports.withLinks(Reports.bodyOf(converted()), (page, anchor) -> "/elsewhere"))
        .doesNotContain("/elsewhere");
  }

  @Test
  void aValidationClaimsNoConversion() throws IOException {
    tally.checked(4);

    assertThat(page(Options.of(List.of())))
        .contains("Validation report", "The check found no errors")
        .doesNotContain("converted to", "Who was left out");
  }

  @Test
  void thePictureHoldsEveryValueOnBothSides() {
    Map<Account.Flow, Long> flows = new HashMap<>();
    for (int i = 1; i <= 100; i++) {
      flows.put(
          new Account.Flow(
              "form" + i,
              "",
              i % 2 == 0 ? Fate.MAPPED : Fate.UNMAPPED,
              "",
              i % 2 == 0 ? "D" + i : ""),
          (long) i);
    }
    SankeyDiagram picture = SankeyDiagram.of(flows);

    for (List<SankeyDiagram.Node> side : List.of(picture.sources(), picture.targets())) {
      assertThat(side.stream().mapToLong(SankeyDiagram.Node::values).sum()).isEqualTo(5050);
      assertThat(side)
          .hasSizeLessThan(30)
          .allMatch(node -> node.y() >= 0 && node.y() + node.height() <= picture.height());
    }
    assertThat(picture.bands().stream().mapToLong(SankeyDiagram.Band::values).sum())
        .isEqualTo(5050);
  }
}

package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.DatasetFile;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** A coordinator takes a real REDCap export to its package in Chromium, and edits no file. */
class ProjectJourneyTest {
  /** The answers of the field "education", which this study treats as an identifier. */
  private static final String[] EDUCATION = {"high-school diploma", "University"};

  @TempDir private Path folder;
  private Browser browser;

  @AfterEach
  void close() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void fromAnExportToItsPackageAndOnToTheNext() throws Exception {
    Path export = Needs.shared("data/dictionaries/ibd-3tr");
    browser = new Browser(folder);
    browser.signIn();
    browser.drop(export.resolve("dictionary.csv"), export.resolve("records.csv"));
    browser.fill("[name=name]", "IBD cohort" + Keys.ENTER);
    fillInTheStudy();
    correctAProposalByKeyboard();
    withholdEducation();
    browser.press("Coding");
    browser.see("Prednisolone");
    browser.press("Overview");
    convertAndCheckTheProgressPage();

    browser.see("Where the values went");
    assertThat(browser.texts(".finding.error")).as("the export has no bad value").isEmpty();
    Map<String, String> first = download();
    assertThat(column(first, "dm.xpt", "STUDYID")).hasSize(8).containsOnly("IBD3TR");
    assertThat(column(first, "dm.xpt", "SITEID")).containsOnly("KIEL");
    assertThat(column(first, "dm.xpt", "COUNTRY")).containsOnly("DEU");
    assertThat(column(first, "vs.xpt", "VSTESTCD")).contains("HEIGHT", "WEIGHT");
    assertThat(column(first, "lb.xpt", "LBTESTCD"))
        .contains("HGB", "GFRBSCRT")
        .doesNotContain("GFRE");
    assertThat(column(first, "sc.xpt", "SCTESTCD")).isNotEmpty().doesNotContain("EDULEVEL");
    assertThat(first).allSatisfy((name, text) -> assertThat(text).doesNotContain(EDUCATION));

    moveThroughThePreview();
    followAdvice();

    browser.press("Overview");
    browser.drop(export.resolve("records.csv"));
    Map<String, String> second = download();
    assertThat(second.keySet()).isEqualTo(first.keySet());
    for (String dataset : List.of("dm.xpt", "vs.xpt", "lb.xpt", "sc.xpt")) {
      assertThat(rows(second, dataset)).isEqualTo(rows(first, dataset));
    }
    browser.assertNoFaults();
  }

  private void fillInTheStudy() {
    browser.press("Start with Study");
    browser.fill("#id", "IBD3TR");
    browser.fill("#title", "Inflammatory bowel disease cohort");
    browser.fill("#site", "KIEL");
    browser.at("#country").sendKeys("Germany");
    browser.fill("#timezone", "Europe/Berlin");
    browser.press("Save and go to Map");
    browser.see("fields to check");
  }

  /** CKD-EPI's rate is that for a standard body surface, which has a test code of its own. */
  private void correctAProposalByKeyboard() throws IOException {
    typeUntil(Keys.TAB, "#find");
    browser.type("gfr", Keys.ENTER);
    browser.awaitFocus("#f-gfr");
    browser.type("/");
    browser.awaitFocus("#q");
    browser.await("the proposal's rows", () -> browser.texts("#preview td").contains("GFRE"));

    browser.type("gfr from creatinine", Keys.ENTER);
    browser.awaitFocus("[name=pick]");
    typeUntil(Keys.ARROW_DOWN, "[name=pick][value*='[GFRBSCRT]']");
    browser.type(Keys.ENTER);
    browser.await("the new rows", () -> browser.texts("#preview td").contains("GFRBSCRT"));
    assertThat(browser.texts("#preview td")).contains("123").doesNotContain("GFRE");
    browser.type(Keys.chord(Keys.CONTROL, Keys.ENTER));
    browser.at("#saved");

    browser.type("f");
    browser.awaitFocus("#find");
    browser.type("education", Keys.ENTER);
    browser.awaitFocus("#f-education");
    browser.type(Keys.ENTER);
    browser.await("its rows", () -> browser.texts("#preview td").contains("EDULEVEL"));
    assertThat(String.join(" ", browser.texts("#preview td"))).containsAnyOf(EDUCATION);
    browser.check("What each choice means", "ibd-map-choices");
  }

  private void typeUntil(Keys key, String selector) {
    for (int left = 30; browser.texts(selector + ":focus").isEmpty(); left--) {
      assertThat(left).as("%s never reaches %s", key.name(), selector).isPositive();
      browser.type(key);
    }
  }

  private void withholdEducation() {
    browser.press("Privacy");
    browser.click(browser.at("#others summary"));
    browser.fill("#find", "education");
    browser.click(browser.at("#field-education .switch"));
    browser.see("1 found");
    browser.press("Save and go to the overview");
    browser.see("Your newest export");
  }

  /** The page is held still, since it would give way to the report in the middle of the check. */
  private void convertAndCheckTheProgressPage() throws IOException {
    Map<String, Object> hold =
        browser
            .driver()
            .executeCdpCommand(
                "Page.addScriptToEvaluateOnNewDocument",
                Map.of("source", "fetch = () => new Promise(() => {})"));
    browser.click(browser.at("#convert button.primary"));
    browser.at("[data-watch], .report");
    if (!browser.texts("[data-watch]").isEmpty()) {
      browser.check("You can leave this page", "progress");
    }
    browser.driver().executeCdpCommand("Page.removeScriptToEvaluateOnNewDocument", hold);
    browser.driver().navigate().refresh();
  }

  private void moveThroughThePreview() {
    browser.press("Data");
    browser.press("LB");
    browser.at("[role=grid][aria-label=LB]");
    browser.at(".filters button").sendKeys(Keys.TAB);
    browser.awaitFocus(".sheet tr:first-child td:first-child");
    browser.type(Keys.ARROW_DOWN);
    browser.type(Keys.ARROW_RIGHT);
    browser.awaitFocus(".sheet tr:nth-child(2) td:nth-child(2)");
    browser.type(Keys.END);
    browser.awaitFocus(".sheet tr:nth-child(2) td:last-child");

    WebElement sheet = browser.at(".sheet");
    WebElement subject = browser.at(".sheet tr:nth-child(2) td.pinned");
    assertThat(Double.parseDouble(sheet.getDomProperty("scrollLeft"))).isGreaterThan(1000);
    assertThat(subject.getText()).startsWith("IBD3TR");
    assertThat(subject.getRect().getX() - sheet.getRect().getX()).isBetween(0, 2);

    browser.type(Keys.TAB);
    assertThat(browser.texts(".sheet :focus")).as("one Tab leaves the table").isEmpty();
  }

  private void followAdvice() {
    browser.press("Report");
    WebElement advice = browser.at(".remedies a[href*='/study#']");
    String control = URI.create(advice.getDomProperty("href")).getFragment();
    browser.click(advice);
    browser.see("Study id");
    WebElement target = browser.at(":target");
    assertThat(target.getDomAttribute("id")).isEqualTo(control);
    assertThat(target.isDisplayed()).isTrue();
  }

  private Map<String, String> download() throws IOException {
    return ServiceClient.unzip(Files.readAllBytes(browser.download("Download the data")));
  }

  private List<String> column(Map<String, String> files, String dataset, String variable)
      throws IOException {
    List<List<String>> rows = rows(files, dataset);
    int at = rows.get(0).indexOf(variable);
    return rows.stream().skip(1).map(row -> row.get(at)).toList();
  }

  /** The names of a dataset's variables, and then its rows. */
  private List<List<String>> rows(Map<String, String> files, String dataset) throws IOException {
    Path path = Files.writeString(folder.resolve(dataset), files.get(dataset), ISO_8859_1);
    DatasetFile file = new DatasetFile(InputFile.of(path));
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.copyOf(file.labels().keySet()));
    file.read(cells -> rows.add(List.copyOf(cells)));
    return rows;
  }
}

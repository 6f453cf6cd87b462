package org.dm1bridge.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/**
 * Every page of the service in Chromium, each held against axe-core. All data is made up, so the
 * pictures of the coordinators' guide come from here.
 */
class BrowserTest {
  private static final SharedService SERVICE = SharedService.shared();
  private static final Path DICTIONARY = Needs.project("samples/clinic/dictionary.csv");
  private static final Path RECORDS = Needs.project("samples/clinic/records.csv");

  @TempDir private static Path folder;
  private static Browser browser;

  @BeforeAll
  static void signIn() throws IOException {
    browser = new Browser(folder);
    browser.check("Sign in", "login");
    browser.signIn();
  }

  @AfterAll
  static void close() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void aProjectIsMadeConvertsAndMeetsAChangedDictionary() throws Exception {
    browser.open("/");
    browser.drop(RECORDS);
    browser.check("Add the dictionary", "missing-dictionary");
    browser.drop(DICTIONARY);
    browser.check("Or convert once", "choose");
    browser.fill("[name=name]", "Muscle clinic" + Keys.ENTER);
    browser.check("Start with Study", "new-project");
    browser.see("17 proposals still to check");

    fillInTheStudy();
    mapAField();
    browser.press("Go to Privacy");
    browser.check("Withheld fields", "privacy");
    browser.press("Save and go to the overview");
    browser.see("Your newest export");
    browser.press("Coding");
    browser.check("Mexiletine", "coding");
    browser.press("Overview");
    browser.click(browser.at("#convert button.primary"));
    browser.see("Where the values went");
    browser.photograph("report");
    filterFindings();
    traceACell();

    browser.press("Muscle clinic");
    browser.fill("[name=member]", "forgetful" + Keys.ENTER);
    browser.check("Remove", "overview");
    changeTheDictionary();
    browser.press("Projects");
    browser.check("Yours, and those shared with you", "projects");
    browser.press("Muscle clinic");
    browser.press("History");
    browser.check("Versions", "history");
    browser.assertNoFaults();
  }

  private void fillInTheStudy() throws IOException {
    browser.press("Start with Study");
    browser.fill("#id", "MUSCLE1");
    browser.fill("#title", "Muscle clinic registry");
    browser.fill("#site", "001");
    browser.at("#country").sendKeys("Germany");
    browser.fill("#timezone", "Europe/Berlin");
    browser.driver().executeScript("document.activeElement.blur(); scrollTo(0, 0)");
    browser.check("Cohort", "study");
    browser.fill("#timezone", "Berlin time" + Keys.ENTER);
    browser.check("Nothing was saved yet", "study-refused");
    assertThat(browser.at("#timezone-message").getText()).contains("Europe/Berlin");
    assertThat(browser.at("#title").getDomProperty("value")).isEqualTo("Muscle clinic registry");
    browser.fill("#timezone", "Europe/Berlin" + Keys.ENTER);
  }

  private void mapAField() throws IOException {
    browser.check("17 of 20 fields to check", "map");
    browser.click(browser.at(".map-forms a[href*=blood_tests]"));
    browser.click(browser.at("#f-lyte_1 [data-open]"));
    browser.awaitFocus("#q");
    browser.type("sodium", Keys.ENTER);
    browser.awaitFocus("[name=pick]");
    browser.type(Keys.ENTER);
    browser.await("rows", () -> browser.texts("#preview td").contains("SODIUM"));
    browser.check("The rows that it gives", "map-editor");
    browser.press("Save and go on");
    browser.at("#saved");
    leaveAnEditedRow();
    browser.click(browser.at("[name=acceptAll][value=all]"));
    browser.see("Nothing left to check");
  }

  private void leaveAnEditedRow() throws IOException {
    browser.click(browser.at("#f-glucose [data-open]"));
    browser.fill("#f-glucose #unit", "mg/dL");
    browser.click(browser.at("#f-hb [data-open]"));
    browser.click(browser.at("#unsaved[open] [value='']"));
    assertThat(browser.at("#f-glucose #unit").getDomProperty("value")).isEqualTo("mg/dL");

    browser.click(browser.at("#f-hb [data-open]"));
    browser.click(browser.at("#unsaved[open] [value=save]"));
    browser.fill("#f-hb #unit", "g/L");
    assertThat(browser.texts("#f-glucose .map-details")).containsExactly("Unit: mg/dL");

    browser.click(browser.at("#f-glucose [data-open]"));
    browser.click(browser.at("#unsaved[open] [value=discard]"));
    browser.fill("#f-glucose #unit", "mmol/L");
    assertThat(browser.texts("#f-hb .map-details")).containsExactly("Unit: g/dL");
    browser.press("Save and go on");
    browser.at("#saved");
  }

  private void filterFindings() throws IOException {
    List<WebElement> findings = browser.driver().findElements(By.cssSelector(".finding"));
    WebElement search = browser.at("#findings input");
    search.sendKeys("no finding says this");
    assertThat(findings).isNotEmpty().noneMatch(WebElement::isDisplayed);
    search.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
    assertThat(findings).allMatch(WebElement::isDisplayed);
    browser.click(browser.at(".finding.error summary"));
    assertThat(browser.at(".finding.error").getText()).contains("Examination", "Weight", "7o");
    browser.scrollTo("#findings");
    browser.check("What to mend", "findings");
  }

  private void traceACell() throws IOException {
    browser.press("Data");
    browser.press("LB");
    browser.at("[role=grid][aria-label=LB]");
    browser.fill(".filters [name=q]", "MUSCLE1-101" + Keys.ENTER);
    browser.see("8 rows shown");
    WebElement cell = browser.at("td a[href$='column=LBORRES']");
    String value = cell.getText();
    cell.click();
    Matcher origin =
        Pattern.compile("Field\n(\\S+)\nFile\nrecords.csv, line (\\d+)")
            .matcher(browser.at("#origin .facts").getText());
    browser.check("Where it came from", "data");

    assertThat(origin.find()).isTrue();
    try (CSVParser export =
        CSVParser.parse(Files.readString(RECORDS), CSVFormat.RFC4180.builder().setHeader().get())) {
      assertThat(
              export.stream()
                  .filter(row -> export.getCurrentLineNumber() == Long.parseLong(origin.group(2)))
                  .map(row -> row.get(origin.group(1))))
          .containsExactly(value);
    }
  }

  /** A renamed identifier is the change that the service must ask about. */
  private void changeTheDictionary() throws IOException {
    browser.drop(
        Files.writeString(
            folder.resolve("dictionary.csv"),
            Files.readString(DICTIONARY).replace("full_name,", "patient_name,")));
    browser.check("Fields with a rule are gone", "changed-dictionary");
    browser.press("Discard the upload");
    browser.at(".drop");
  }

  @Test
  void theSampleConvertsWithoutAProject() throws Exception {
    browser.open("/");
    browser.drop(Files.writeString(folder.resolve("notes.csv"), ""));
    browser.check("the file is empty", "refusal");
    browser.press("Try the sample");
    assertThat(browser.at("form + section .facts").getText())
        .contains(ServiceClient.files(SharedService.SAMPLE).keySet())
        .contains("study settings");
    browser.click(browser.at("#once .primary"));
    browser.see("Where the values went");
    Path zip = browser.download("Download the data");
    assertThat(ServiceClient.unzip(Files.readAllBytes(zip)))
        .containsKeys("dm.xpt", "lb.xpt", "define.xml")
        .allSatisfy((name, content) -> assertThat(name).doesNotStartWith("report"));
    Cli validation = Cli.run("validate", zip);
    assertThat(validation.status()).as(validation.out() + validation.err()).isZero();
    browser.press("Convert");
    browser.check("Your recent work", "home");
    browser.assertNoFaults();
  }

  @Test
  void aProjectNeedsADictionaryForRedcapButNotForFhir() throws Exception {
    browser.open("/projects");
    browser.drop(RECORDS);
    browser.check("Make a project from these files", "project-without-dictionary");
    browser.open("/projects");
    browser.drop(
        Files.writeString(
            folder.resolve("Patient.ndjson"), "{\"resourceType\": \"Patient\", \"id\": \"a\"}"));
    browser.press("Map");
    browser.check("There is nothing to map", "nothing-to-map");
    browser.assertNoFaults();
  }

  @Test
  void aJobRunsAndAllIsAudited() throws Exception {
    browser.open("/jobs");
    browser.check("Sync jobs", "jobs");
    browser.press("snapshot");
    browser.at("#history");
    browser.press("Dry run");
    browser.check("What a run would change", "dry-run");
    assertThat(SERVICE.home().resolve("snapshot")).doesNotExist();
    browser.press("Run now");
    browser.at(".facts .badge");
    browser.check("History", "job");
    assertThat(SERVICE.home().resolve("snapshot/Patient.ndjson")).isNotEmptyFile();

    browser.press("Mappings");
    browser.at("[name=q]").sendKeys("BRTHDTC" + Keys.ENTER);
    browser.check("1 match", "mappings");
    assertThat(browser.at("tbody tr").getText())
        .contains("snomedct_184099003", "Patient.birthDate", "DM.BRTHDTC");
    browser.press("Audit");
    browser.press("Verify the chain");
    browser.check("The chain is intact", "audit");
    browser.open("/projects/none");
    browser.check("Back to the start", "error");
    browser.assertNoFaults();
  }

  @Test
  void axeFindsAnUnnamedControlAndTextThatIsFaintInTheDark() throws IOException {
    browser.open("/projects/none");
    browser
        .driver()
        .executeScript(
            """
            document.querySelector('h1').style.color = '#222';
            document.querySelector('main').append(document.createElement('input'));
            """);

    assertThat(AccessibilityCheck.violations(browser.driver()))
        .satisfiesExactly(
            found -> assertThat(found).startsWith("dark: color-contrast (serious)"),
            found -> assertThat(found).startsWith("light: label (critical)"));
  }
}

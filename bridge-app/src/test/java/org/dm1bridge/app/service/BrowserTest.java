package org.dm1bridge.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.dm1bridge.app.Cli;
import org.dm1bridge.testing.Needs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.WebDriverWait;

/**
 * A coordinator's visit in headless Chromium. It leaves a screenshot of each page in
 * target/screenshots.
 */
class BrowserTest {
  private static final SharedService SERVICE = SharedService.shared();

  @TempDir private Path folder;
  private ChromeDriver browser;

  @BeforeEach
  void open() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Needs.program("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--hide-scrollbars",
                "--window-size=1240,1210",
                "--user-data-dir=" + folder.resolve("profile"))
            .setExperimentalOption(
                "prefs",
                Map.of(
                    "download.default_directory",
                    folder.toString(),
                    "credentials_enable_service",
                    false,
                    "profile.password_manager_leak_detection",
                    false));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .build(),
            options);
    browser.manage().timeouts().implicitlyWait(Duration.ofMinutes(2));
  }

  @AfterEach
  void close() {
    if (browser != null) {
      browser.quit();
    }
  }

  private WebElement at(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private void press(String text) {
    browser
        .findElement(
            By.xpath(
                "//*[self::a or self::button][normalize-space()='" + text + "'][not(@disabled)]"))
        .click();
  }

  private void see(String text, String screenshot) throws IOException {
    browser.findElement(By.xpath("//main//*[contains(text(), '" + text + "')]"));
    Files.write(
        Files.createDirectories(Needs.project("bridge-app/target/screenshots"))
            .resolve(screenshot + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }

  @Test
  void fromSigningInToRunningAJob() throws Exception {
    browser.get(SERVICE.running().address());
    see("Sign in", "login");
    at("[name=username]").sendKeys("registry");
    at("[name=password]").sendKeys(SharedService.PASSWORD + Keys.ENTER);

    at("[type=file]").sendKeys(Files.writeString(folder.resolve("notes.csv"), "").toString());
    see("the file is empty", "refusal");
    at("[type=file]")
        .sendKeys(
            ServiceClient.files(SharedService.SAMPLE).keySet().stream()
                .map(name -> SharedService.SAMPLE.resolve(name).toString())
                .collect(Collectors.joining("\n")));
    see("REDCap", "choose");
    assertThat(at(".facts").getText()).contains("study settings");
    at("#once .primary").click();
    see("converted to SDTM", "report");

    filterFindings();
    traceACell();
    download();

    press("Jobs");
    see("Sync jobs", "jobs");
    press("snapshot");
    at("#history");
    press("Dry run");
    see("What a run would change", "dry-run");
    assertThat(SERVICE.home().resolve("snapshot")).doesNotExist();
    press("Run now");
    at(".facts .badge");
    see("History", "job");
    assertThat(SERVICE.home().resolve("snapshot/Patient.ndjson")).isNotEmptyFile();

    press("Mappings");
    at("[name=q]").sendKeys("BRTHDTC" + Keys.ENTER);
    see("1 match", "mappings");
    assertThat(at("tbody tr").getText())
        .contains("snomedct_184099003", "Patient.birthDate", "DM.BRTHDTC");
    press("Audit");
    press("Verify the chain");
    see("The chain is intact", "audit");
    press("Convert");
    see("Your recent work", "convert");
    press("Try the sample");
    assertThat(at("form + section .facts").getText())
        .contains(ServiceClient.files(SharedService.SAMPLE).keySet());
    assertThat(browser.manage().logs().get("browser").getAll())
        .as("script errors and breaches of the content policy")
        .isEmpty();
  }

  private void filterFindings() throws IOException {
    List<WebElement> findings = browser.findElements(By.cssSelector(".finding"));
    WebElement search = at("#findings input");
    search.sendKeys("no finding says this");
    assertThat(findings).isNotEmpty().noneMatch(WebElement::isDisplayed);
    search.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
    assertThat(findings).allMatch(WebElement::isDisplayed);
    browser.executeScript("arguments[0].scrollIntoView()", at("#findings"));
    see("What to mend", "findings");
  }

  private void traceACell() throws IOException {
    press("Data");
    press("LB");
    WebElement cell = at("td a[href$='column=LBORRES']");
    String value = cell.getText();
    cell.click();
    Matcher origin =
        Pattern.compile("Field\n(\\S+)\nFile\n(\\S+), line (\\d+)")
            .matcher(at("#origin .facts").getText());
    see("Where it came from", "data");

    assertThat(origin.find()).isTrue();
    try (CSVParser export =
        CSVParser.parse(
            Files.readString(SharedService.SAMPLE.resolve(origin.group(2))),
            CSVFormat.RFC4180.builder().setHeader().get())) {
      assertThat(
              export.stream()
                  .filter(row -> export.getCurrentLineNumber() == Long.parseLong(origin.group(3)))
                  .map(row -> row.get(origin.group(1))))
          .containsExactly(value);
    }
  }

  private void download() throws IOException {
    press("Download the data");
    File zip =
        new WebDriverWait(browser, Duration.ofMinutes(1))
            .until(
                driver ->
                    Arrays.stream(folder.toFile().listFiles())
                        .filter(file -> file.getName().endsWith(".zip") && file.length() > 0)
                        .findFirst()
                        .orElse(null));

    assertThat(ServiceClient.unzip(Files.readAllBytes(zip.toPath())))
        .containsKeys("dm.xpt", "lb.xpt", "define.xml")
        .allSatisfy((name, content) -> assertThat(name).doesNotStartWith("report"));
    Cli validation = Cli.run("validate", zip);
    assertThat(validation.status()).as(validation.out() + validation.err()).isZero();
  }
}

package org.dm1bridge.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.dm1bridge.testing.Needs;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.support.ui.WebDriverWait;

/**
 * Headless Chromium on the shared service. With {@code -Dscreenshots=FOLDER}, each page that is
 * checked leaves a picture at a desktop's and at a laptop's size.
 */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final String SCREENSHOTS = System.getProperty("screenshots");

  private final Path downloads;
  private final ChromeDriver driver;
  private final List<String> violations = new ArrayList<>();

  /** The folder takes the browser's profile and downloads. */
  Browser(Path folder) throws IOException {
    downloads = Files.createDirectories(folder.resolve("downloads"));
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
                "--disable-smooth-scrolling",
                "--hide-scrollbars",
                "--window-size=1440,1100",
                "--user-data-dir=" + folder.resolve("profile"))
            .setExperimentalOption(
                "prefs",
                Map.of(
                    "download.default_directory",
                    downloads.toString(),
                    "credentials_enable_service",
                    false,
                    "profile.password_manager_leak_detection",
                    false));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .build(),
            options);
    driver.manage().timeouts().implicitlyWait(PATIENCE).scriptTimeout(PATIENCE.multipliedBy(3));
    resize(1280, 720);
    open("/");
  }

  ChromeDriver driver() {
    return driver;
  }

  void open(String path) {
    driver.get(SharedService.shared().running().address() + path);
  }

  void signIn() {
    at("[name=username]").sendKeys("registry");
    at("[name=password]").sendKeys(SharedService.PASSWORD + Keys.ENTER);
    at("[type=file]");
  }

  /** Waits for the element. */
  WebElement at(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The texts of the elements that match at this moment, shown or not. */
  List<String> texts(String selector) {
    String script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)";
    return ((List<?>) driver.executeScript(script, selector))
        .stream().map(text -> text.toString().strip()).toList();
  }

  /** Clicks the link or button with this text. */
  void press(String text) {
    String control = "//*[self::a or self::button or self::summary][not(@disabled)]";
    click(driver.findElement(By.xpath(control + "[normalize-space()='" + text + "']")));
  }

  /** Scrolls first, since a bar at the window's edge may cover the element. */
  void click(WebElement element) {
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    element.click();
  }

  void scrollTo(String selector) {
    driver.executeScript("arguments[0].scrollIntoView(); scrollBy(0, -16)", at(selector));
  }

  /** Replaces what a control holds. */
  void fill(String selector, String text) {
    at(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
  }

  /** Types into whatever has the focus. */
  void type(CharSequence... keys) {
    focused().sendKeys(keys);
  }

  WebElement focused() {
    return driver.switchTo().activeElement();
  }

  void awaitFocus(String selector) {
    at(selector + ":focus");
  }

  /** Gives files to the page's first drop zone. */
  void drop(Path... files) {
    at(".drop input")
        .sendKeys(Arrays.stream(files).map(Path::toString).collect(Collectors.joining("\n")));
  }

  void await(String what, BooleanSupplier condition) {
    new WebDriverWait(driver, PATIENCE, Duration.ofMillis(50))
        .ignoring(StaleElementReferenceException.class)
        .withMessage(() -> what + ", on this page:\n" + at("main").getText())
        .until(ignored -> condition.getAsBoolean());
  }

  /** Waits until the page has this text. */
  void see(String text) {
    String script =
        "return document.readyState == 'complete'"
            + " && !!document.querySelector('main')?.textContent.includes(arguments[0])";
    await(text, () -> Boolean.TRUE.equals(driver.executeScript(script, text)));
  }

  /** Waits for the text, and then notes what axe-core finds, for {@link #assertNoFaults}. */
  void check(String text, String name) throws IOException {
    see(text);
    AccessibilityCheck.violations(driver).forEach(found -> violations.add(name + ", " + found));
    photograph(name);
  }

  /** The laptop's picture is the window as it is scrolled, and the desktop's the page's top. */
  void photograph(String name) throws IOException {
    if (SCREENSHOTS == null) {
      return;
    }
    Path folder = Files.createDirectories(Needs.project(SCREENSHOTS));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    resize(1440, 900);
    Object height =
        driver.executeScript("return Math.min(2000, document.documentElement.scrollHeight)");
    Map<String, Object> clip = Map.of("x", 0, "y", 0, "width", 1440, "height", height, "scale", 1);
    Object picture =
        driver
            .executeCdpCommand(
                "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", clip))
            .get("data");
    Files.write(
        folder.resolve(name + "-desktop.png"), Base64.getDecoder().decode(picture.toString()));
    resize(1280, 720);
  }

  private void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  /** Presses a link, and returns the zip that it downloads. */
  Path download(String link) {
    List<File> before = zips();
    press(link);
    await("a download", () -> !before.containsAll(zips()));
    return zips().stream().filter(zip -> !before.contains(zip)).findFirst().orElseThrow().toPath();
  }

  private List<File> zips() {
    return List.of(
        downloads.toFile().listFiles(file -> file.getName().endsWith(".zip") && file.length() > 0));
  }

  /** The console also notes a page that came with status 400 or 404, which is no fault of it. */
  void assertNoFaults() {
    List<String> found = List.copyOf(violations);
    violations.clear();
    assertThat(found).as("what axe-core found").isEmpty();
    assertThat(driver.manage().logs().get("browser").getAll())
        .as("script errors and breaches of the content policy")
        .map(LogEntry::getMessage)
        .filteredOn(message -> !message.matches("(?!\\S*/assets/).*with a status of 40[04].*"))
        .isEmpty();
  }

  @Override
  public void close() {
    driver.quit();
  }
}

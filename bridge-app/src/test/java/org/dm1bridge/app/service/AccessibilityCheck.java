package org.dm1bridge.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.openqa.selenium.chrome.ChromeDriver;

/** Runs axe-core on the page that a browser shows, in its light and its dark colours. */
final class AccessibilityCheck {
  private static final String RUN =
      """
      const [options, done] = arguments;
      axe.run({...options, resultTypes: ['violations'], preload: false}).then(
        result => done(result.violations.map(rule =>
          `${rule.id} (${rule.impact}) in ${rule.nodes.length}, such as ${rule.nodes[0].html}: ${rule.nodes[0].failureSummary}`)),
        error => done([`axe-core failed: ${error}`]));
      """;

  private AccessibilityCheck() {}

  /** What breaks any of axe-core's default rules, however minor. */
  static List<String> violations(ChromeDriver driver) throws IOException {
    driver.executeCdpCommand(
        "Runtime.evaluate",
        Map.of("expression", IOUtils.resourceToString("/axe.min.js", UTF_8) + ";0"));
    // The two schemes differ in colours alone, so the other rules run once.
    List<String> found = new ArrayList<>(run(driver, "dark", Map.of("runOnly", colourRules())));
    found.addAll(run(driver, "light", Map.of()));
    return found;
  }

  private static List<String> colourRules() {
    return List.of("color-contrast", "link-in-text-block");
  }

  private static List<String> run(ChromeDriver driver, String scheme, Map<String, ?> options) {
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    return ((List<?>) driver.executeAsyncScript(RUN, options))
        .stream().map(violation -> scheme + ": " + violation).toList();
  }
}

package org.dm1bridge.core.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;

/** Works out the badges' colours from the style sheet, which the service's badges use too. */
class BadgeContrastTest {
  private static final Pattern COLOUR = Pattern.compile("--([a-z-]+): #([0-9a-f]{6}|fff);");
  private static final Pattern BADGE =
      Pattern.compile(
          "\n\\.badge \\{[^}]*background: color-mix\\(in srgb, var\\(--tone\\) (\\d+)%, var\\(--card\\)\\);"
              + " color: color-mix\\(in srgb, var\\(--tone\\) (\\d+)%, var\\(--ink\\)\\)");

  @Test
  void everyToneMeetsWcagAaInLightAndDark() throws IOException {
    String css = IOUtils.resourceToString("/" + ReportPage.ASSETS + "report.css", UTF_8);
    Matcher badge = BADGE.matcher(css);
    assertThat(badge.find()).isTrue();
    int dark = css.indexOf("prefers-color-scheme: dark");
    for (String scheme : List.of(css.substring(0, dark), css.substring(dark))) {
      Map<String, String> colours = new HashMap<>();
      COLOUR.matcher(scheme).results().forEach(one -> colours.put(one.group(1), one.group(2)));
      for (String tone : List.of("green", "blue", "violet", "slate", "red", "amber")) {
        double back = luminance(colours, tone, badge.group(1), "card") + 0.05;
        double text = luminance(colours, tone, badge.group(2), "ink") + 0.05;
        assertThat(Math.max(back / text, text / back)).as(tone).isGreaterThanOrEqualTo(4.5);
      }
    }
  }

  private static double luminance(
      Map<String, String> colours, String tone, String percent, String other) {
    double share = Integer.parseInt(percent) / 100.0;
    double[] weights = {0.2126, 0.7152, 0.0722};
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double mixed = share * channel(colours, tone, i) + (1 - share) * channel(colours, other, i);
      sum +=
          weights[i] * (mixed <= 0.04045 ? mixed / 12.92 : Math.pow((mixed + 0.055) / 1.055, 2.4));
    }
    return sum;
  }

  private static double channel(Map<String, String> colours, String name, int index) {
    String hex = Objects.requireNonNull(colours.get(name));
    return hex.equals("fff") ? 1 : Integer.parseInt(hex, 2 * index, 2 * index + 2, 16) / 255.0;
  }
}

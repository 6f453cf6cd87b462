package org.dm1bridge.app.service.project;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StudyYamlTest {
  @Test
  void otherKeysKeepTheirValues() {
    String others = "site: 001\ncountry: NO\ntrialSummary: {SSTDTC: 2024-01-15}\n";
    String quoted = "site: '001'\ncountry: 'NO'\ntrialSummary: {SSTDTC: '2024-01-15'}\n";
    StudyYaml study = new StudyYaml(others).with("id", "A");
    assertThat(study.text()).isEqualTo(quoted + "id: A\n");
    assertThat(study.map("trialSummary")).isEqualTo(Map.of("SSTDTC", "2024-01-15"));
    assertThat(study.with("id", List.of()).text()).isEqualTo(quoted);
  }

  @Test
  void textStaysText() {
    for (String text :
        List.of("001", "NO", "null", "~", "1.10", "a: \"b\" #c", "*x", "- a\nb: c", "12")) {
      assertThat(new StudyYaml("").with("title", text).with("id", "A").text("title"))
          .isEqualTo(text);
    }
  }
}

package org.dm1bridge.core.internal.privacy.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContactPatternsTest {
  private static final MappingFiles FILES = new MappingFiles(null);
  private static final ContactPatterns PATTERNS = new ContactPatterns(FILES);

  @Test
  void knowsEachRowsExample() {
    assertThat(FILES.rows("fhir/contact-patterns.csv"))
        .isNotEmpty()
        .allSatisfy(
            row -> {
              String example = row.get("example");
              assertThat(example).matches(row.get("pattern"));
              assertThat(CheckDigits.parse(row.get("check")).test(example)).as(example).isTrue();
              assertThat(PATTERNS.occurIn("Call " + example + " today")).as(example).isTrue();
              if (!row.get("where").equals("cued")) {
                assertThat(PATTERNS.kindOf(example)).as(example).isNotNull();
              }
              if (!List.of("cued", "alone").contains(row.get("where"))) {
                assertThat(PATTERNS.occurIn("Wife: " + example + ".")).as(example).isTrue();
              }
            });
  }

  @Test
  void namesTheKind() {
    assertThat(PATTERNS.kindOf("jörg.m@klinik.example.org")).isEqualTo("an e-mail address");
    assertThat(PATTERNS.kindOf("０９０－１２３４－５６７８")).isEqualTo("a phone number");
    assertThat(PATTERNS.kindOf("44051401359")).isEqualTo("a national number");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "44051401358", "2024-03-04", "04-03-2024", "04 03 2024", "77956009", "428041000124106",
        "rs12345678", "650 700 850", "+1.23456789", "0.123456789", "NM_004409.5", "20240304"
      })
  void takesNoResultOrCodeForOne(String value) {
    assertThat(PATTERNS.kindOf(value)).isNull();
  }
}

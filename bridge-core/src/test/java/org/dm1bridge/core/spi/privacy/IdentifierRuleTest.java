package org.dm1bridge.core.spi.privacy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.internal.identifier.BirthDateParser;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.junit.jupiter.api.Test;

class IdentifierRuleTest {
  private static final IdentifierRule RULE = new IdentifierRule(new MappingFiles(null));

  private static String outcome(FieldDescription question, String... values) {
    ValueEvidence evidence = RULE.newEvidence(question);
    List.of(values).forEach(evidence::add);
    Suspicion found = RULE.verdict(question, evidence);
    if (found == null) {
      return "kept";
    }
    return switch (found.kind()) {
      case AGE -> "age";
      case BIRTH_DATE -> question.shape() == Shape.DATE ? "birth" : "withheld";
      default -> "withheld";
    };
  }

  private static FieldDescription under(String form, String label, String after) {
    return new FieldDescription("v1", label, "", Shape.TEXT, List.of(form), "", after);
  }

  @Test
  void eachLabelOfTheTableIsJudgedAsItSays() throws IOException {
    List<String> wrong = new ArrayList<>();
    int labels = 0;
    try (InputStream table = getClass().getResourceAsStream("/identifier/labels.txt")) {
      for (String line : new String(table.readAllBytes(), UTF_8).lines().skip(1).toList()) {
        String[] parts = line.split(" > ", 4);
        for (String label : parts[3].split(" \\| ", -1)) {
          labels++;
          String got = outcome(FieldDescription.of("v1", label, Shape.valueOf(parts[1])), parts[2]);
          if (!got.equals(parts[0])) {
            wrong.add(label + " is " + got);
          }
        }
      }
    }
    assertThat(labels).isGreaterThan(300);
    assertThat(String.join("; ", wrong)).as("%d of %d", wrong.size(), labels).isEmpty();
  }

  @Test
  void theFormAndTheNeighboursSettleABareName() {
    assertThat(outcome(under("medications", "Name", ""), "Namuscla")).isEqualTo("kept");
    assertThat(outcome(under("main", "Name", "Dose"), "Namuscla")).isEqualTo("kept");
    assertThat(outcome(under("main", "Name", "Diagnosis"), "Okafor")).isEqualTo("withheld");
    assertThat(outcome(under("medications", "Name", "Date of birth"), "Okafor"))
        .isEqualTo("withheld");
    assertThat(outcome(under("medications", "Name", ""), "Hilde Okafor")).isEqualTo("withheld");
    assertThat(outcome(under("biopsie", "Ort", ""), "Wade")).isEqualTo("kept");
  }

  @Test
  void oneSuspectValueSettlesADoubtInAnyOrder() {
    FieldDescription mother = under("main", "Mother", "");
    assertThat(outcome(mother, "affected", "not tested", "died at 61")).isEqualTo("kept");
    assertThat(outcome(mother, "affected", "Hilde")).isEqualTo("withheld");
    assertThat(outcome(mother, "Hilde", "affected")).isEqualTo("withheld");
    assertThat(outcome(mother, "Hilde, affected")).isEqualTo("withheld");
    assertThat(outcome(mother)).isEqualTo("withheld");
    assertThat(outcome(under("main", "Born", ""), "1971")).isEqualTo("kept");
    assertThat(outcome(under("main", "Born", ""), "1971", "23 May 1971")).isEqualTo("withheld");
  }

  @Test
  void aTypedBirthDateIsReadInAnySpelling() {
    for (String text :
        List.of(
            "1971-05-23 08:30",
            "23.5.71",
            "05/23/1971",
            "23051971",
            "19710523",
            "710523",
            "23. Mai 1971",
            "May 23rd, 1971",
            "23 de mayo de 1971",
            "1971年5月23日")) {
      assertThat(BirthDateParser.daysIn(text)).as(text).contains(LocalDate.of(1971, 5, 23));
    }
    assertThat(BirthDateParser.daysIn("May 1971")).isEmpty();
  }
}

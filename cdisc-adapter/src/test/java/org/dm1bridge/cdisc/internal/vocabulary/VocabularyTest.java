package org.dm1bridge.cdisc.internal.vocabulary;

import static org.assertj.core.api.Assertions.assertThat;

import org.dm1bridge.core.spi.table.MappingFiles;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VocabularyTest {
  private static final MappingFiles FILES = new MappingFiles(null);
  private static final TestNames TESTS = new TestNames(FILES);
  private static final ChoiceTerms TERMS = new ChoiceTerms(FILES);

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          LB; Hemoglobin; HGB
          LB; Hämoglobin; HGB
          LB; emoglobina; HGB
          LB; Serum sodium; SODIUM
          LB; K; K
          LB; ALT (SGPT); ALT
          LB; Platelet count; PLAT
          LB; Adiponectin; ADPNCTN
          LB; Urine sodium;
          LB; Neutrophils %;
          LB; Hemoglobin or hematocrit;
          LB; Poids;
          VS; Poids; WEIGHT
          """)
  void findsATestsCode(String domain, String name, String code) {
    assertThat(TESTS.codeOf(domain, name)).isEqualTo(code);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          SEX; weiblich; F
          SEX; 1 - Masculino; M
          SEX; Male / Männlich; M
          SEX; Male / Female;
          NY; No, not at all; N
          NY; Ne sait pas; U
          OUT; Recovered (with sequelae); RECOVERED/RESOLVED WITH SEQUELAE
          OUT; Resolved, with residual effects;
          ETHNIC; Non-Hispanic; NOT HISPANIC OR LATINO
          FREQ; 2 x täglich; BID
          UNIT; mg/dl; mg/dL
          UNIT; G/L;
          """)
  void findsAChoicesTerm(String list, String label, String term) {
    assertThat(TERMS.termOf(list, label)).isEqualTo(term);
  }
}

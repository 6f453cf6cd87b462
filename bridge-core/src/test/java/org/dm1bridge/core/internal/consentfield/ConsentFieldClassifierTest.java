package org.dm1bridge.core.internal.consentfield;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class ConsentFieldClassifierTest {
  private static final ConsentFields FIELDS = new ConsentFields(Study.NONE, new MappingFiles(null));

  @ParameterizedTest(name = "{2}")
  @CsvFileSource(resources = "/consent-questions.csv", delimiter = ';')
  void knowsWhatAQuestionRecords(
      String form,
      String name,
      String label,
      ConsentQuestion.Type type,
      @Nullable String choices,
      @Nullable String records,
      @Nullable String stances) {
    List<String> labels = choices == null ? List.of() : List.of(choices.split("\\|", -1));
    ConsentField field = FIELDS.recognise(new ConsentQuestion(form, name, label, type, labels));
    assertThat(field == null ? null : field.role() + " " + field.certainty()).isEqualTo(records);
    if (stances != null) {
      assertThat(
              labels.stream()
                  .map(choice -> field.choices().getOrDefault(choice, Stance.SILENT).name())
                  .collect(Collectors.joining(" ")))
          .isEqualTo(stances);
    }
  }
}

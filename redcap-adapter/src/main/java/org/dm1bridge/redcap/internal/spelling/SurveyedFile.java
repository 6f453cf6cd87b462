package org.dm1bridge.redcap.internal.spelling;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;

/** A file, with its habits once something has asked for them. */
final class SurveyedFile {
  private final InputFile file;
  private final Consumer<FormatSurvey> survey;
  private final FormatSurvey habits;
  private final Set<Finding> noted = new HashSet<>();
  private boolean surveyed;

  SurveyedFile(InputFile file, Consumer<FormatSurvey> survey, ChoiceLabels labels) {
    this.file = file;
    this.survey = survey;
    habits = new FormatSurvey(labels);
  }

  boolean isSurveyed() {
    return surveyed;
  }

  FormatSurvey habits() {
    if (!surveyed) {
      surveyed = true;
      survey.accept(habits);
    }
    return habits;
  }

  void noteOnce(Finding finding) {
    if (noted.add(finding)) {
      file.note(finding, 0);
    }
  }

  BridgeException unreadable(int line, String cause) {
    return file.unreadable(line, cause);
  }
}

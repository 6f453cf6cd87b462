package org.dm1bridge.redcap.internal.spelling;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;

/** A file whose date, number and choice formats are surveyed when they are first needed. */
final class SurveyedFile {
  private final InputFile file;
  private final Consumer<FormatSurvey> readCells;
  private final FormatSurvey survey;
  private final Set<Finding> noted = new HashSet<>();
  private boolean surveyed;

  SurveyedFile(InputFile file, Consumer<FormatSurvey> readCells, ChoiceLabels labels) {
    this.file = file;
    this.readCells = readCells;
    survey = new FormatSurvey(labels);
  }

  boolean isSurveyed() {
    return surveyed;
  }

  FormatSurvey survey() {
    if (!surveyed) {
      surveyed = true;
      readCells.accept(survey);
    }
    return survey;
  }

  void noteOnce(Finding finding) {
    if (noted.add(finding)) {
      file.note(finding, 0);
    }
  }

  BridgeException dateOrderUnclear(int line, String cause) {
    return new BridgeException("date-order-unclear", file.name() + ":" + line + ": " + cause);
  }
}

package org.dm1bridge.redcap.internal.spelling;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.finding.Finding;
import org.dm1bridge.core.internal.io.InputFile;

/** A file, with its habits once something has asked for them. */
final class FileHabits {
  private final InputFile file;
  private final Consumer<Habits> survey;
  private final Habits habits;
  private final Set<Finding> noted = new HashSet<>();
  private boolean surveyed;

  FileHabits(InputFile file, Consumer<Habits> survey, ChoiceLabels labels) {
    this.file = file;
    this.survey = survey;
    habits = new Habits(labels);
  }

  boolean isSurveyed() {
    return surveyed;
  }

  Habits habits() {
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

package org.dm1bridge.core.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;

/** The field maps among a run's inputs. */
final class FieldMapInputs {
  private final List<InputFile> maps = new ArrayList<>();
  private final Run run;

  /** Takes the maps out of the files, so that no format mistakes one for data. */
  FieldMapInputs(List<InputFile> unclaimed, Run run) throws IOException {
    this.run = run;
    Path named = run.options().fieldsFile();
    for (InputFile file : unclaimed) {
      if ((named != null && file.sheet() == null && Files.isSameFile(named, file.path()))
          || FieldMapFiles.isFieldMap(file)) {
        maps.add(file);
      }
    }
    unclaimed.removeAll(maps);
  }

  /**
   * Gives the run the map, unless {@code --fields} takes its place.
   *
   * @param hasDictionary whether {@code --fields auto} has something to draft from
   */
  void apply(boolean hasDictionary) throws IOException {
    Path named = run.options().fieldsFile();
    boolean replaced = named != null || (run.options().draftsFields() && hasDictionary);
    for (InputFile file : maps) {
      boolean used = !replaced || (named != null && Files.isSameFile(named, file.path()));
      file.recognisedAs(used ? "field map" : "field map, replaced by --fields");
    }
    if (replaced || maps.isEmpty()) {
      return;
    }
    FieldMap map = FieldMapFiles.read(maps.get(0));
    for (InputFile other : maps.subList(1, maps.size())) {
      if (!FieldMapFiles.withoutNotes(FieldMapFiles.read(other))
          .equals(FieldMapFiles.withoutNotes(map))) {
        throw new BridgeException(
            "usage",
            "The inputs hold two field maps that differ, "
                + maps.get(0)
                + " and "
                + other
                + ". Name the one to use with --fields.");
      }
    }
    run.fieldMap(map);
  }

  /** Says so if a draft was asked for, and the run has ended without one. */
  static void reportIfUndrafted(Run run) {
    if (run.awaitsDraft()) {
      run.report(
          Finding.warning(
              "field-map-not-drafted",
              "No field map could be drafted, as the inputs have no REDCap data dictionary and no fields.csv. Add the project's dictionary."));
    }
  }
}

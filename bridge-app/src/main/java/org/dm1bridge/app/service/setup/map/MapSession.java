package org.dm1bridge.app.service.setup.map;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.engine.MapTrial;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.MapReview;
import org.dm1bridge.core.spi.study.StudyFile;

/**
 * One user's excerpt of an export, under one dictionary and one study file. It tries maps on it,
 * and remembers the last few results. Thread-safe.
 */
final class MapSession {
  private static final int REMEMBERED = 6;

  private final Workbench workbench;
  private final ProjectFiles settings;
  private final MapTrial trial;
  private final List<FormField> earlierFields;
  private final boolean exportUnreadable;
  private final boolean hasCohort;
  private final Cache<String, MapState> states =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(REMEMBERED).build();
  private final Cache<List<Object>, MapTrial.Samples> samples =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(REMEMBERED).build();

  private interface Trying<T> {
    T with(Options options) throws IOException;
  }

  MapSession(
      Workbench workbench,
      ProjectFiles settings,
      MapTrial trial,
      List<FormField> earlierFields,
      boolean exportUnreadable) {
    this.workbench = workbench;
    this.settings = settings.with(ProjectFiles.DICTIONARY, "");
    this.trial = trial;
    hasCohort = StudyYaml.of(settings).get("cohort") != null;
    this.earlierFields = earlierFields;
    this.exportUnreadable = exportUnreadable;
  }

  /** What the engine makes of a map's text. */
  MapState state(String map) throws IOException {
    MapState state = states.getIfPresent(map);
    if (state == null) {
      FieldMapCells cells = new FieldMapCells(map);
      String text = map.isBlank() ? cells.text() : map;
      MapReview review = run(settings, text, trial::review);
      state =
          new MapState(text, cells, review, new DictionaryChanges(earlierFields, review.fields()));
      states.put(map, state);
    }
    return state;
  }

  /** The state of a map that differs from a known one in nothing that the engine's review shows. */
  MapState alike(MapState known, String map) throws IOException {
    MapState state = known.withText(map);
    states.put(map, state);
    return state;
  }

  /**
   * The values that may be shown, of these forms at least. A row with a mistake may be meant to
   * withhold, so then none.
   */
  MapTrial.Samples samples(MapState state, Set<String> forms) throws IOException {
    if (!trial.hasSubjects() || state.hasMistakes()) {
      return MapTrial.Samples.NONE;
    }
    Set<String> skipped = skipped(state, forms);
    List<Object> key = List.of(state.effect(), skipped);
    MapTrial.Samples known = samples.getIfPresent(key);
    if (known == null) {
      try {
        known =
            run(settings, state.text(), options -> trial.samples(options, state.review(), skipped));
      } catch (BridgeException stopped) {
        // What stops a conversion, such as a refusal without a record id, lets nothing through.
        known = MapTrial.Samples.NONE;
      }
      samples.put(key, known);
    }
    return known;
  }

  /** The columns that a trial of these forms can do without. A cohort may rest on any answer. */
  Set<String> skipped(MapState state, Set<String> forms) {
    return hasCohort ? Set.of() : SkippedColumns.of(state, forms);
  }

  /** Why there are no sample values at all, or "". */
  String whyNoSamples(MapState state, MapTrial.Samples found) {
    if (exportUnreadable) {
      return "Your last export cannot be read with this dictionary, so there are no sample values.";
    }
    if (!trial.hasSubjects()) {
      return "You have no export here, so there are no sample values, and previews use made-up ones.";
    }
    if (state.hasMistakes()) {
      return "There are no sample values until the map's mistakes are mended.";
    }
    return found.subjects().isEmpty()
        ? "None of your export's first subjects may leave, so there are no sample values."
        : "";
  }

  boolean hasValue(int subject, String column) {
    return trial.hasValue(subject, column);
  }

  Totals convert(
      MapState state, Collection<Integer> subjects, Set<String> skipped, MapTrial.Target target)
      throws IOException {
    return run(
        settings,
        state.text(),
        options -> trial.convert(options.ledger(true), subjects, skipped, target));
  }

  /** Converts made-up subjects, by the rows of the map that have no mistake. */
  Totals convertMadeUp(MapState state, List<Map<String, String>> subjects, MapTrial.Target target)
      throws IOException {
    // Made-up subjects have no consent and no diagnosis, and must not be left out for that.
    return run(
        StudyYaml.of(settings).with("cohort", null).with("consent", "assumed").in(settings),
        FieldMapFile.write(state.review().map()),
        options -> trial.convertMadeUp(options.ledger(true), subjects, target));
  }

  private <T> T run(ProjectFiles files, String map, Trying<T> trying) throws IOException {
    return workbench.with(
        files.with(FieldMapFile.NAME, map),
        null,
        (options, spare) -> {
          Path folder = Path.of(options.inputs().get(0));
          return trying.with(
              options
                  .asTrial()
                  .study(
                      files.text(StudyFile.NAME).isEmpty() ? null : folder.resolve(StudyFile.NAME))
                  .fields(folder.resolve(FieldMapFile.NAME).toString()));
        });
  }
}

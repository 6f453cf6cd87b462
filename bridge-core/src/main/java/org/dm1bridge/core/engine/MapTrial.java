package org.dm1bridge.core.engine;

import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.ProjectExcerpt;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.fieldmap.MapReview;
import org.dm1bridge.core.spi.fieldmap.MapReview.Guard;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.jspecify.annotations.Nullable;

/**
 * Tries field maps on an excerpt of an export. Whatever it gives out of a subject has passed the
 * de-identifier and the consent gate. The options of each call name the study file and the map to
 * try. Thread-safe.
 */
public final class MapTrial {
  private static final int MOST_SAMPLES = 6;

  private final ProjectExcerpt excerpt;

  /** Shared by all its runs, so that the mapping tables are compiled once. */
  private final Terminology terminology;

  /**
   * What the gate let through.
   *
   * @param values for each column, a few distinct values, each with a subject that has it
   * @param subjects the subjects that may leave
   */
  public record Samples(Map<String, Map<String, Integer>> values, List<Integer> subjects) {
    public static final Samples NONE = new Samples(Map.of(), List.of());
  }

  /** Opens a sink of a run. The study data has passed the gate. */
  public interface Target {
    Sink<?> open(HubRecord studyData, Run run) throws IOException;
  }

  private MapTrial(ProjectExcerpt excerpt, Terminology terminology) {
    this.terminology = terminology;
    this.excerpt = excerpt;
  }

  /** Reads the inputs through, once. It gives null if they hold no REDCap project. */
  public static @Nullable MapTrial of(Options options) throws IOException {
    try (Run run = new Run(options);
        RecognisedInputs inputs = new RecognisedInputs(run)) {
      ProjectExcerpt excerpt = inputs.excerpt();
      return excerpt == null ? null : new MapTrial(excerpt, run.terminology());
    }
  }

  public boolean hasSubjects() {
    return !excerpt.subjects().isEmpty();
  }

  public MapReview review(Options options) throws IOException {
    try (Run run = new Run(options, terminology)) {
      return excerpt.review(run);
    }
  }

  /**
   * The values that leave as they are. A subject gives none of a column in which any of its values
   * was withheld, cut or rejected.
   *
   * @param review of the same options, and without mistakes
   * @param skipped columns that are not read, and so give no values
   */
  public Samples samples(Options options, MapReview review, Set<String> skipped)
      throws IOException {
    Map<SubjectRecord, Integer> numbers = Collections.synchronizedMap(new IdentityHashMap<>());
    Map<Integer, Set<String>> passed = new ConcurrentSkipListMap<>();
    List<Integer> all = IntStream.range(0, excerpt.subjects().size()).boxed().toList();
    try (Run run = new Run(options, terminology);
        Source source = excerpt.open(all, skipped, run, numbers::put)) {
      Pipeline.send(
          List.of(source),
          study ->
              new Inspector(
                  record ->
                      passed.put(Objects.requireNonNull(numbers.get(record)), unchanged(record))),
          run);
    }

    Map<String, Map<String, Integer>> values = new HashMap<>();
    passed.forEach(
        (subject, columns) -> {
          Map<String, List<String>> cells = excerpt.subjects().get(subject);
          for (String column : columns) {
            if (!review.has(column, Guard.BIRTH_DATE)) {
              Map<String, Integer> sample =
                  values.computeIfAbsent(column, first -> new LinkedHashMap<>());
              for (String text : cells.getOrDefault(column, List.of())) {
                if (sample.size() < MOST_SAMPLES) {
                  sample.putIfAbsent(text, subject);
                }
              }
            }
          }
        });
    return new Samples(values, List.copyOf(passed.keySet()));
  }

  private static Set<String> unchanged(SubjectRecord record) {
    Set<String> through = new HashSet<>();
    Set<String> stopped = new HashSet<>();
    for (SourceValue value : record.ledger().values()) {
      if (value.fate() == Fate.MAPPED || value.fate() == Fate.KEPT) {
        through.add(value.field());
      } else if (!value.reason().equals(Unmapped.UNTOUCHED)) {
        stopped.add(value.field());
      }
    }
    through.removeAll(stopped);
    return through;
  }

  /** Whether a subject of the excerpt has a value in a column. */
  public boolean hasValue(int subject, String column) {
    return excerpt.subjects().get(subject).containsKey(column);
  }

  /** Converts some subjects of the excerpt, without their cells in the skipped columns. */
  public Totals convert(
      Options options, Collection<Integer> subjects, Set<String> skipped, Target target)
      throws IOException {
    try (Run run = new Run(options, terminology);
        Source source = excerpt.open(subjects, skipped, run, (record, number) -> {})) {
      return send(source, target, run);
    }
  }

  /** Converts made-up subjects, each with these cells by column. */
  public Totals convertMadeUp(Options options, List<Map<String, String>> subjects, Target target)
      throws IOException {
    try (Run run = new Run(options, terminology);
        Source source = excerpt.openMadeUp(subjects, run)) {
      return send(source, target, run);
    }
  }

  private static Totals send(Source source, Target target, Run run) throws IOException {
    Pipeline.send(List.of(source), study -> target.open(study, run), run);
    return run.tally().report();
  }

  /** Looks at each subject that passed the gate, and writes nothing. */
  private record Inspector(Consumer<SubjectRecord> look) implements Sink<Boolean> {
    @Override
    public Boolean prepare(SubjectRecord record) {
      look.accept(record);
      return true;
    }

    @Override
    public void write(Boolean prepared) {}

    @Override
    public void finish() {}

    @Override
    public boolean holdsEverything() {
      return true;
    }

    @Override
    public boolean onlyReads() {
      return true;
    }
  }
}

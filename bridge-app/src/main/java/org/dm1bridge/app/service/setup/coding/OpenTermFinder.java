package org.dm1bridge.app.service.setup.coding;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.hub.UncodedTerm;
import org.springframework.stereotype.Component;

/**
 * Finds the terms that still need coding, by converting the export to SDTM. So they are just those
 * of subjects who consented, and none that privacy withholds.
 */
@Component
final class OpenTermFinder {
  private static final int MOST_KEPT = 8;
  private static final Duration KEPT_FOR = Duration.ofMinutes(5);

  /** A term, and in how many rows it stands. */
  public record OpenTerm(String system, String text, long rows) {}

  private record Key(String export, String project, Map<String, String> files) {}

  private final Cache<Key, Map<UncodedTerm, Long>> found =
      CacheBuilder.newBuilder().maximumSize(MOST_KEPT).expireAfterWrite(KEPT_FOR).build();

  /** These conversions do not go through the queue, so only one runs at a time. */
  private final Lock converting = new ReentrantLock(true);

  private final ProjectStore projects;
  private final Workbench workbench;

  OpenTermFinder(ProjectStore projects, Workbench workbench) {
    this.projects = projects;
    this.workbench = workbench;
  }

  /** Whether {@link #find} would answer without converting. */
  boolean knows(Project project, Task export) {
    return found.getIfPresent(keyOf(project, export)) != null;
  }

  /** The open terms of one kind, the commonest first. */
  List<OpenTerm> find(Project project, Task export, CodingKind kind) throws IOException {
    return all(project, export).entrySet().stream()
        .filter(entry -> entry.getKey().table().equals(kind.studyKey()))
        .map(
            entry -> new OpenTerm(entry.getKey().system(), entry.getKey().text(), entry.getValue()))
        .sorted(
            Comparator.comparingLong(OpenTerm::rows)
                .reversed()
                .thenComparing(OpenTerm::system)
                .thenComparing(OpenTerm::text))
        .collect(
            Collectors.toMap(
                term -> CodingSheet.keyOf(term.system(), term.text()),
                term -> term,
                (first, same) ->
                    new OpenTerm(first.system(), first.text(), first.rows() + same.rows()),
                LinkedHashMap::new))
        .values()
        .stream()
        .toList();
  }

  private Map<UncodedTerm, Long> all(Project project, Task export) throws IOException {
    Key key = keyOf(project, export);
    Map<UncodedTerm, Long> known = found.getIfPresent(key);
    if (known != null) {
      return known;
    }
    converting.lock();
    try {
      Map<UncodedTerm, Long> terms = new ConcurrentHashMap<>();
      workbench.with(
          projects.files(project),
          export,
          (options, spare) ->
              Pipeline.convert(
                  options
                      .to("sdtm")
                      .format("csv")
                      .out(spare.resolve("sdtm"))
                      .uncodedTerms(term -> terms.merge(term, 1L, Long::sum))));
      found.put(key, terms);
      return terms;
    } finally {
      converting.unlock();
    }
  }

  private static Key keyOf(Project project, Task export) {
    return new Key(export.id(), project.id(), project.current().files());
  }
}

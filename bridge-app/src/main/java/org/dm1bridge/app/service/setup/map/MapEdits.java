package org.dm1bridge.app.service.setup.map;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.security.Principal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.setup.ConsentDeclarations;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;
import org.springframework.http.HttpStatus;

/**
 * One request's changes to a map. Each is tried on the engine first, and is saved as a version only
 * if it has no mistake, weakens no protection unasked, and overwrites nobody else's row.
 */
final class MapEdits {
  private final ProjectStore projects;
  private final Principal user;
  private final Project project;
  private final MapSession session;
  private final MapState saved;

  /** A change that was not saved. */
  static final class NotSaved extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final transient Verdict verdict;

    NotSaved(Verdict verdict) {
      super(verdict.summary());
      this.verdict = verdict;
    }

    HttpStatus status() {
      return verdict.conflict().isEmpty() ? HttpStatus.BAD_REQUEST : HttpStatus.CONFLICT;
    }
  }

  MapEdits(
      ProjectStore projects, Principal user, Project project, MapSession session, MapState saved) {
    this.projects = projects;
    this.user = user;
    this.project = project;
    this.session = session;
    this.saved = saved;
  }

  /** The map with these rows, by name. An empty row is removed. */
  MapState trying(MapState state, Map<String, Map<String, String>> rows) throws IOException {
    FieldMapCells cells = new FieldMapCells(state.text());
    rows.forEach(
        (name, row) -> {
          if (row.isEmpty()) {
            cells.remove(name);
          } else {
            cells.put(name, row);
          }
        });
    boolean alike =
        rows.entrySet().stream().allMatch(row -> state.onlyConfirms(row.getKey(), row.getValue()));
    return alike ? session.alike(state, cells.text()) : session.state(cells.text());
  }

  private FieldMapCells mapOf(int version) throws IOException {
    return new FieldMapCells(projects.files(project, version).text(FieldMapFile.NAME));
  }

  /**
   * Saves one row.
   *
   * @param seen the version that the user was looking at
   * @param agreed whether the user agreed to weaken a protection
   */
  Project save(RowDraft draft, int seen, boolean agreed, String what) throws IOException {
    if (!draft.unwritable().isEmpty()) {
      throw new NotSaved(Verdict.mistakes(draft.unwritable()));
    }
    return save(Map.of(draft.entry.name(), draft.cells()), mapOf(seen), agreed, what);
  }

  /** Confirms a row as the user saw it, so that nobody accepts what another has put there since. */
  Project accept(MapEntry entry, int seen) throws IOException {
    FieldMapCells before = mapOf(seen);
    Map<String, String> accepted = RowDraft.saved(entry).cells();
    if (!MapEntry.sameMeaning(before.row(entry.name()), entry.cells())) {
      throw new NotSaved(conflict(entry.name(), saved));
    }
    return save(
        Map.of(entry.name(), accepted),
        new FieldMapCells(saved.text()),
        false,
        "Accepted " + entry.cell(MapEntry.TARGET) + " for " + entry.name());
  }

  /**
   * Accepts those of the proposals that the user saw, that lack nothing and need no decision of
   * their own.
   */
  Project acceptAll(List<MapEntry> proposals, RowGaps gaps, int seen) throws IOException {
    FieldMapCells before = mapOf(seen);
    Map<String, Map<String, String>> rows = new LinkedHashMap<>();
    proposals.stream()
        .filter(gaps::isComplete)
        .filter(entry -> before.row(entry.name()).equals(entry.cells()))
        .forEach(entry -> rows.put(entry.name(), RowDraft.saved(entry).cells()));
    MapState all = trying(saved, rows);
    rows.keySet().removeAll(all.mistakes().keySet());
    rows.keySet().removeAll(saved.liftedBy(all).keySet());

    int left = proposals.size() - rows.size();
    return save(
        rows,
        before,
        false,
        "Accepted "
            + Plural.counted(rows.size(), "proposal")
            + (left == 0 ? "" : ", and left " + left + " to check one by one"));
  }

  Project remove(String name, int seen, boolean agreed) throws IOException {
    if (!saved.strayMistakes().containsKey(name)) {
      return project;
    }
    return save(Map.of(name, Map.of()), mapOf(seen), agreed, "Removed the map's row for " + name);
  }

  /** Gives the rows that a version changed their cells of the version before. */
  Project undo(int version, boolean agreed) throws IOException {
    FieldMapCells after = mapOf(version);
    FieldMapCells before = mapOf(version - 1);
    Map<String, Map<String, String>> rows = new LinkedHashMap<>();
    for (String name : Sets.union(before.fields(), after.fields())) {
      if (!before.row(name).equals(after.row(name))) {
        rows.put(name, before.row(name));
      }
    }
    return save(
        rows,
        after,
        agreed,
        "Undid version "
            + version
            + " of the map, for "
            + Names.someOf(List.copyOf(rows.keySet()), 3));
  }

  private Project save(
      Map<String, Map<String, String>> rows, FieldMapCells seen, boolean agreed, String what)
      throws IOException {
    if (rows.isEmpty()) {
      return project;
    }
    // Tried before the store is locked, and again only if the map has changed meanwhile.
    MapState tried = checked(saved, rows, seen, agreed);
    return projects.change(
        user,
        project.id(),
        what,
        newest -> {
          MapState current = session.state(newest.text(FieldMapFile.NAME));
          MapState changed =
              current.text().equals(saved.text()) ? tried : checked(current, rows, seen, agreed);
          return ConsentDeclarations.withoutOverruled(
              newest.with(FieldMapFile.NAME, changed.text()));
        });
  }

  private MapState checked(
      MapState current, Map<String, Map<String, String>> rows, FieldMapCells seen, boolean agreed)
      throws IOException {
    for (Map.Entry<String, Map<String, String>> row : rows.entrySet()) {
      Map<String, String> now = current.row(row.getKey());
      if (!now.equals(seen.row(row.getKey())) && !now.equals(row.getValue())) {
        throw new NotSaved(conflict(row.getKey(), current));
      }
    }
    MapState changed = trying(current, rows);
    Verdict verdict = Verdict.of(current, changed, rows.keySet());
    if (!verdict.mistakes().isEmpty() || (!verdict.lifted().isEmpty() && !agreed)) {
      throw new NotSaved(verdict);
    }
    return changed;
  }

  private Verdict conflict(String name, MapState current) throws IOException {
    Project newest = projects.get(user, project.id());
    Map<String, String> row = current.row(name);
    int version = newest.current().number();
    while (version > 1
        && new FieldMapCells(projects.files(newest, version - 1).text(FieldMapFile.NAME))
            .row(name)
            .equals(row)) {
      version--;
    }
    String says =
        Stream.of(
                row.getOrDefault(MapEntry.TARGET, "an ordinary answer"),
                row.get(MapEntry.UNIT),
                row.get(MapEntry.CHOICES))
            .filter(Objects::nonNull)
            .collect(Collectors.joining(", "));
    return new Verdict(
        List.of(),
        List.of(),
        "Not saved: %s changed %s in version %d, while you had it open. It is now: %s."
            .formatted(projects.version(newest, version).by(), name, version, says));
  }
}

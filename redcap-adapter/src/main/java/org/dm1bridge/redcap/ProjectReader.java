package org.dm1bridge.redcap;

import com.google.common.collect.Iterables;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.redcap.internal.api.RedcapApi;
import org.dm1bridge.redcap.internal.api.RemoteProject;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.dm1bridge.redcap.internal.tohub.FieldMapDraft;
import org.dm1bridge.redcap.internal.tohub.RedcapSource;
import org.jspecify.annotations.Nullable;

/** Reads a project through REDCap's API. Call {@link #list} first. Not thread-safe. */
public final class ProjectReader implements Closeable {
  /** What findings and the report call the input. */
  public static final String INPUT_NAME = "REDCap";

  private static final int RECORDS_TO_PROBE = 5;

  private final RedcapApi api;
  private final RemoteProject project;
  private final Run run;
  private List<String> columns = List.of();
  private @Nullable RedcapSource source;

  ProjectReader(RedcapApi api, Run run) {
    this.api = api;
    this.run = run;
    project = api.project();
    // A run may fetch only a few records, so the draft does not look at any.
    if (run.awaitsDraft()) {
      FieldMapDraft.applyIfAwaited(project.dictionary(), new FormTables(run.terminology()), run);
    }
  }

  public String projectId() {
    return project.id();
  }

  /**
   * The dictionary, the events and the missing-data codes as text, in a spelling that is stable.
   */
  public String definition() {
    return project.definition();
  }

  /**
   * Every record's id.
   *
   * @param rows is given a record id and a stable name for each of its rows, if the project has
   *     events or repeating forms
   */
  public Set<String> list(BiConsumer<String, String> rows) {
    Set<String> ids = api.ids();
    Project.Layout layout = project.dictionary().layout();
    if (layout.repeats() || !layout.events().isEmpty()) {
      api.exportOutline(
          ids,
          row -> {
            RowKey key = RemoteProject.keyOf(row);
            rows.accept(
                project.recordOf(row), key.event() + "/" + key.instrument() + "/" + key.instance());
          });
    }
    // No call tells what the user's rights hide. Any record's export shows it.
    for (String id : Iterables.limit(ids, RECORDS_TO_PROBE)) {
      if (columns.isEmpty()) {
        api.export(List.of(id), row -> columns = List.copyOf(row.keySet()));
      }
    }
    if (columns.isEmpty() && !ids.isEmpty()) {
      throw new BridgeException(
          "redcap-export-rights",
          "REDCap lists records, but exports none of them. Check the export rights of the token's user.");
    }
    return ids;
  }

  /**
   * The ids of the records that may have been created or changed since a time.
   *
   * @param zone the server's, or null if it is not known
   */
  public Set<String> changedSince(Instant time, @Nullable ZoneId zone) {
    return api.changedSince(time, zone);
  }

  /** The columns that the token's user can export. */
  public List<String> columns() {
    return columns;
  }

  /** Those of these columns that the project has and does not export, each with its form. */
  public Map<String, String> hiddenAmong(List<String> names) {
    Map<String, String> hidden = new TreeMap<>();
    Set<String> exported = Set.copyOf(columns);
    for (String name : names) {
      ExportColumn column = project.dictionary().column(name);
      if (column != null
          && column.role() != ExportColumn.Role.TIMESTAMP
          && !exported.contains(name)) {
        hidden.put(name, column.form());
      }
    }
    return hidden;
  }

  /**
   * Exports records, as a source that is closed with this reader.
   *
   * @param missed is given the id of each record that could not be exported, and the reason
   */
  public Source read(List<String> ids, BiConsumer<String, String> missed) throws IOException {
    RedcapSource rows =
        new RedcapSource(
            project.dictionary(), project.idField(), new FormTables(run.terminology()), run);
    source = rows;
    rows.addColumns(columns);
    Set<String> fetched = new HashSet<>();
    api.export(
            ids,
            row -> {
              if (row.size() < columns.size()) {
                throw new BridgeException(
                    "redcap-export-rights",
                    "REDCap stopped exporting some columns in mid-run. Run the job again.");
              }
              try {
                rows.add(project.exportRow(INPUT_NAME, row));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              if (fetched.add(project.recordOf(row))) {
                run.options().progress().update("Fetching", fetched.size(), ids.size());
              }
            })
        .forEach(missed);
    return rows.seal();
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(source);
  }
}

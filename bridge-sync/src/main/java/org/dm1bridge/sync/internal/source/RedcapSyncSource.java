package org.dm1bridge.sync.internal.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.redcap.internal.api.RedcapApi;
import org.dm1bridge.redcap.internal.api.RemoteProject;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.tohub.RedcapSource;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.jspecify.annotations.Nullable;

/**
 * Reads a REDCap project with export rights alone. Deletions show in its list of records and rows.
 */
public final class RedcapSyncSource implements SyncSource {
  private static final String FILE = "REDCap";
  private static final int PROBES = 5;

  private final Endpoint.Redcap end;
  private final Run run;
  private final SubjectCache memory;
  private final RedcapApi api;
  private final Map<String, String> ids = new LinkedHashMap<>();
  private final Map<String, Integer> places = new HashMap<>();
  private List<String> columns = List.of();
  private @Nullable RedcapSource source;

  public RedcapSyncSource(Endpoint.Redcap end, Run run, SubjectCache memory) {
    this.memory = memory;
    this.end = end;
    this.run = run;
    api = ServerClients.redcap(end, run.options().environment());
  }

  @Override
  public String identity() {
    return ServerClients.identity(end, api);
  }

  @Override
  public Map<String, String> list() {
    api.ids().forEach(id -> ids.put(run.key().hash(id), id));
    ids.values().forEach(id -> places.put(id, places.size() + 1));
    Map<String, Long> rows = new HashMap<>();
    if (api.project().dictionary().layout().repeats()
        || !api.project().dictionary().layout().events().isEmpty()) {
      api.exportOutline(
          ids.values(),
          row ->
              rows.merge(
                  api.project().recordOf(row),
                  Fingerprints.number(
                      RemoteProject.keyOf(row).event()
                          + "/"
                          + RemoteProject.keyOf(row).instrument()
                          + "/"
                          + RemoteProject.keyOf(row).instance()),
                  Long::sum));
    }
    // No call tells what the user's rights hide. Any record's export shows it.
    for (String id : ids.values().stream().limit(PROBES).toList()) {
      if (columns.isEmpty()) {
        api.export(List.of(id), row -> columns = List.copyOf(row.keySet()));
      }
    }
    if (columns.isEmpty() && !ids.isEmpty()) {
      throw new BridgeException(
          "REDCap lists records, but exports none of them. Check the export rights of the token's user.");
    }
    Map<String, String> shapes = new LinkedHashMap<>();
    ids.forEach((key, id) -> shapes.put(key, run.key().hash(key + rows.get(id))));
    return shapes;
  }

  @Override
  public Set<String> changedSince(Instant time) {
    return api.changedSince(time.minus(end.link().overlap()), end.timezone()).stream()
        .map(run.key()::hash)
        .collect(Collectors.toSet());
  }

  @Override
  public String structure() {
    return Fingerprints.of(api.project().dictionary()) + columns;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public Map<String, String> hidden(List<String> known) {
    Map<String, String> hidden = new TreeMap<>();
    Set<String> exported = Set.copyOf(columns);
    for (String name : known) {
      ExportColumn column = api.project().dictionary().column(name);
      if (column != null
          && column.role() != ExportColumn.Role.TIMESTAMP
          && !exported.contains(name)) {
        hidden.put(name, column.form());
      }
    }
    return hidden;
  }

  @Override
  public List<Source> read(Set<String> keys) throws IOException {
    RemoteProject project = api.project();
    RedcapSource rows =
        new RedcapSource(
            project.dictionary(), project.idField(), new FormTables(run.terminology()), run);
    source = rows;
    rows.addColumns(columns);
    run.tally().input(FILE, identity());
    long[] seen = {0};
    String[] last = {""};
    api.export(
            ids.entrySet().stream()
                .filter(id -> keys.contains(id.getKey()))
                .map(Map.Entry::getValue)
                .toList(),
            row -> {
              if (row.size() < columns.size()) {
                throw new BridgeException(
                    "REDCap stopped exporting some columns in mid-run. Run the job again.");
              }
              try {
                rows.add(project.exportRow(FILE, row));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              if (!last[0].equals(project.recordOf(row))) {
                last[0] = project.recordOf(row);
                run.options().progress().update("Fetching", ++seen[0], keys.size());
              }
            })
        .forEach(this::reportMissed);
    return List.of(rows.seal());
  }

  /** A record id may be an identifier, so a record without a known pseudonym goes by its place. */
  private void reportMissed(String id, String why) {
    String key = run.key().hash(id);
    String pseudonym = memory.of(key).pseudonym();
    Finding finding =
        Finding.error(
            "not-exported", "A record could not be exported, and is tried again on the next run.");
    run.report(
        pseudonym.isEmpty()
            ? finding.quoting("Number " + places.get(id) + " in REDCap's list of records: " + why)
            : finding.about(pseudonym).quoting(why));
  }

  /** A record id that is an identifier has been hashed already. */
  @Override
  public String keyOf(SubjectRecord record) {
    String id = SyncSource.recordIdOf(record);
    return ids.containsKey(id) ? id : run.key().hash(id);
  }

  @Override
  public void close() throws IOException {
    if (source != null) {
      source.close();
    }
  }
}

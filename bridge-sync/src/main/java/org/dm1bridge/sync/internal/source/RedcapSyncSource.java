package org.dm1bridge.sync.internal.source;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.redcap.ProjectReader;
import org.dm1bridge.redcap.ProjectWriter;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.SubjectCache;

/**
 * Reads a REDCap project with export rights alone. Deletions show in its list of records and rows.
 */
public final class RedcapSyncSource implements SyncSource {
  private final Endpoint.Redcap endpoint;
  private final Run run;
  private final SubjectCache states;
  private final ProjectReader project;
  private final Map<String, String> idsByKey = new LinkedHashMap<>();
  private final Map<String, Integer> positions = new HashMap<>();

  public RedcapSyncSource(Endpoint.Redcap endpoint, Run run, SubjectCache states) {
    this.endpoint = endpoint;
    this.run = run;
    this.states = states;
    project =
        ServerClients.redcap(endpoint)
            .reader(endpoint.token().read(run.options().environment()), run);
  }

  @Override
  public String identity() {
    return endpoint.describe(project.projectId());
  }

  @Override
  public Map<String, String> list() {
    Map<String, Long> rowSums = new HashMap<>();
    Map<String, String> shapes = new LinkedHashMap<>();
    for (String id :
        project.list((record, row) -> rowSums.merge(record, Fingerprints.number(row), Long::sum))) {
      String key = run.key().hash(id);
      idsByKey.put(key, id);
      positions.put(id, idsByKey.size());
      shapes.put(key, run.key().hash(key + rowSums.get(id)));
    }
    return shapes;
  }

  @Override
  public Set<String> changedSince(Instant time) {
    return project.changedSince(time.minus(endpoint.link().overlap()), endpoint.timezone()).stream()
        .map(run.key()::hash)
        .collect(Collectors.toSet());
  }

  @Override
  public String structure() {
    return Fingerprints.structure(project.definition()) + columns();
  }

  @Override
  public List<String> columns() {
    return project.columns();
  }

  @Override
  public Map<String, String> hidden(List<String> known) {
    return project.hiddenAmong(known);
  }

  @Override
  public List<Source> read(Set<String> keys) throws IOException {
    run.tally().input(ProjectReader.INPUT_NAME, identity());
    return List.of(
        project.read(
            List.copyOf(Maps.filterKeys(idsByKey, keys::contains).values()), this::reportMissed));
  }

  /**
   * A record id may be an identifier, so a record without a known pseudonym goes by its position.
   */
  private void reportMissed(String id, String why) {
    String pseudonym = states.get(run.key().hash(id)).pseudonym();
    Finding finding =
        Finding.error(
            "not-exported", "A record could not be exported, and is tried again on the next run.");
    run.report(
        pseudonym.isEmpty()
            ? finding.quoting(
                "Number " + positions.get(id) + " in REDCap's list of records: " + why)
            : finding.about(pseudonym).quoting(why));
  }

  /** A record id that is an identifier has been hashed already. */
  @Override
  public String keyOf(SubjectRecord record) {
    String id = ProjectWriter.recordIdOf(record);
    return idsByKey.containsKey(id) ? id : run.key().hash(id);
  }

  @Override
  public void close() throws IOException {
    project.close();
  }
}

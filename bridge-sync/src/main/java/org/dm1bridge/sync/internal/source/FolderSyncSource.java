package org.dm1bridge.sync.internal.source;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.engine.RecognisedInputs;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.jspecify.annotations.Nullable;

/** Reads a folder of any kind of input, all of it on every run. */
public final class FolderSyncSource implements SyncSource {
  private final Endpoint.Folder endpoint;
  private final Run run;
  private final RecognisedInputs inputs;

  /** The run's options name the folder. A study file in it becomes the run's. */
  public FolderSyncSource(Endpoint.Folder endpoint, Run run) throws IOException {
    this.endpoint = endpoint;
    this.run = run;
    inputs = new RecognisedInputs(run);
    if (run.awaitsDraft()) {
      draftFieldMap(run);
    }
  }

  /**
   * Drafts the map before the folder is read, as it is among the settings whose change a job
   * notices.
   */
  private static void draftFieldMap(Run run) throws IOException {
    try (Run trial = new Run(run.options());
        RecognisedInputs files = new RecognisedInputs(trial)) {
      FieldMap draft = files.draftFieldMap();
      if (draft != null) {
        run.fieldMap(draft);
      }
    }
  }

  @Override
  public String identity() {
    return endpoint.describe();
  }

  /** SDTM or a protocol tells its own id, but only once it is opened. */
  @Override
  public String studyId() throws IOException {
    try (Run trial = new Run(run.options());
        FolderSyncSource folder = new FolderSyncSource(endpoint, trial)) {
      if (trial.study().id() == null) {
        folder.read(Set.of());
      }
      return Objects.requireNonNullElse(trial.study().id(), Fingerprints.studyId(identity()));
    }
  }

  @Override
  public @Nullable Map<String, String> list() {
    return null;
  }

  @Override
  public Set<String> changedSince(Instant time) {
    return Set.of();
  }

  @Override
  public List<Source> read(Set<String> keys) throws IOException {
    return inputs.open();
  }

  @Override
  public String keyOf(SubjectRecord record) {
    return run.key().hash(record.patient().getIdPart());
  }

  @Override
  public void close() throws IOException {
    inputs.close();
  }
}

package org.dm1bridge.sync.internal.delivery;

import com.google.common.collect.Sets;
import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.engine.Reports;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.config.Job;
import org.dm1bridge.sync.internal.destination.FhirSyncTarget;
import org.dm1bridge.sync.internal.destination.RedcapSyncTarget;
import org.dm1bridge.sync.internal.destination.SyncTarget;
import org.dm1bridge.sync.internal.jobfile.JobFile;
import org.dm1bridge.sync.internal.source.FhirSyncSource;
import org.dm1bridge.sync.internal.source.FolderSyncSource;
import org.dm1bridge.sync.internal.source.RedcapSyncSource;
import org.dm1bridge.sync.internal.source.SyncSource;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.JobState;
import org.dm1bridge.sync.internal.state.JobStore;
import org.dm1bridge.sync.internal.state.StateDatabase;
import org.dm1bridge.sync.internal.state.SubjectCache;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.dm1bridge.sync.model.RunOptions;
import org.jspecify.annotations.Nullable;

/**
 * One pass of a job over its source: opens both ends, checks that they are the ones it knows, and
 * moves the cursor.
 */
public final class SyncPass implements Closeable {
  /** What all passes of a process share. */
  public record Context(JobFile file, StateDatabase database, Map<String, String> environment) {}

  private final Closer closer = Closer.create();
  private final Instant started = Instant.now();
  private final Job job;
  private final RunOptions options;
  private final RunSummary summary;
  private final StateDatabase.Lock lock;
  private final JobStore store;
  private final @Nullable JobStore opposite;
  private final SubjectCache states;
  private final Run run;
  private final SyncSource source;
  private final @Nullable SyncTarget target;
  private @Nullable Map<String, String> shapes;
  private Map<String, String> hidden = Map.of();
  private boolean rulesChanged;
  private boolean upgrading;
  private boolean observing;

  public SyncPass(
      Context context,
      Job job,
      RunOptions options,
      Progress progress,
      RunSummary summary,
      StateDatabase.Lock lock)
      throws IOException {
    this.job = job;
    this.options = options;
    this.summary = summary;
    this.lock = lock;
    Job back = context.file().opposite(job);
    store = new JobStore(context.database(), job);
    opposite = back == null ? null : new JobStore(context.database(), back);
    states = new SubjectCache(store, opposite, options);
    try {
      run = new Run(conversion(job, back).environment(context.environment()).progress(progress));
      closer.register(run::close);
      source =
          closer.register(
              job.from() instanceof Endpoint.Redcap redcap
                  ? new RedcapSyncSource(redcap, run, states)
                  : job.from() instanceof Endpoint.Server server
                      ? new FhirSyncSource(server, run)
                      : new FolderSyncSource((Endpoint.Folder) job.from(), run));
      target =
          job.to() instanceof Endpoint.Redcap redcap
              ? new RedcapSyncTarget(redcap, run)
              : job.to() instanceof Endpoint.Server server
                  ? closer.register(new FhirSyncTarget(server, run))
                  : null;
    } catch (IOException | RuntimeException e) {
      closer.close();
      throw e;
    }
  }

  private static Options conversion(Job job, @Nullable Job back) {
    Options conversion =
        job.from() instanceof Endpoint.Folder folder
            ? Options.of(folder.path()).dictionary(folder.dictionary())
            : Options.of(List.of());
    return conversion
        .to(
            job.to() instanceof Endpoint.Folder folder
                ? folder.target()
                : job.to() instanceof Endpoint.Redcap ? "redcap" : "fhir")
        .study(job.study() != null || back == null ? job.study() : back.study())
        .mappings(job.mappings() != null || back == null ? job.mappings() : back.mappings())
        .fields(job.fields() != null || back == null ? job.fields() : back.fields())
        .purpose(job.purpose())
        .partialDatesAsFirstDay(job.firstDay());
  }

  /** Delivers what has changed. */
  public void deliver() throws IOException {
    JobState state = identify();
    String settings =
        Fingerprints.settings(
            job, run, source.structure() + (target == null ? "" : target.structure()));
    rulesChanged = !settings.equals(state.settings()) && !state.settings().isEmpty();
    upgrading = Fingerprints.isOfFirstRelease(state.settings());
    hidden = options.confirmed() || listsNobody() ? Map.of() : source.hidden(state.columns());
    for (String column : hidden.keySet()) {
      run.report(
          Finding.warning(
                  "column-hidden",
                  "REDCap no longer exports this column, so what was delivered from it stays as it is. Restore the user's export rights, or run the job with --confirm to retract it.")
              .in(column));
    }
    // Columns are saved before anything is delivered from them, and a confirmation that fails is
    // asked for again.
    List<String> columns =
        Stream.concat(state.columns().stream(), source.columns().stream()).distinct().toList();
    save(state.with(state.settings(), columns, state.cursor(), state.lastFull()));
    boolean full =
        options.full()
            || !settings.equals(state.settings())
            || state.lastFull().plus(job.fullEvery()).isBefore(started)
            || (options.confirmed() && !source.hidden(columns).isEmpty());
    Set<String> everyone = shapes == null ? Set.of() : shapes.keySet();
    if (target == null) {
      new SnapshotDelivery(this, (Endpoint.Folder) job.to()).run(everyone);
    } else {
      Set<String> wanted = full ? everyone : changedSince(state.cursor(), everyone);
      new ServerDelivery(this, target)
          .run(wanted, full || states.get(SubjectState.STUDY).retry(), key -> true);
      report();
    }
    checkLock();
    List<String> kept = options.confirmed() && !listsNobody() ? source.columns() : columns;
    save(state.with(settings, kept, started, full ? started : state.lastFull()));
  }

  /**
   * Those who were edited since the cursor, have gained or lost a row, or are to be tried again.
   */
  private Set<String> changedSince(Instant cursor, Set<String> everyone) {
    Set<String> edited = source.changedSince(cursor.isAfter(started) ? Instant.EPOCH : cursor);
    Set<String> changed = new LinkedHashSet<>();
    for (String key : everyone) {
      SubjectState state = states.get(key);
      if (edited.contains(key) || state.retry() || !state.shape().equals(shapeOf(key))) {
        changed.add(key);
      }
    }
    return changed;
  }

  /**
   * Notes where both sides agree on subjects whom the other job has just written, and writes
   * nothing.
   */
  public void observe(Set<String> keys) throws IOException {
    observing = true;
    save(identify());
    Set<String> listed = new TreeSet<>(Sets.filter(keys, this::lists));
    new ServerDelivery(this, Objects.requireNonNull(target)).run(listed, false, keys::contains);
  }

  /** Checks the ends, settles the study's id, and lists the source. */
  private JobState identify() throws IOException {
    String to =
        target == null ? "folder " + ((Endpoint.Folder) job.to()).path() : target.identity();
    String keyCheck = run.key().hash("the key of the sync state");
    JobState known = store.job();
    if (known != null) {
      refuseOtherKeyOrEnds(known, keyCheck, to);
    }
    String studyId = settleStudy(known, to);
    run.options().progress().update("Listing", 0, 0);
    shapes = source.list();
    JobState fresh =
        new JobState(
            source.identity(), to, studyId, keyCheck, "", List.of(), Instant.EPOCH, Instant.EPOCH);
    return known == null
        ? fresh
        : fresh.with(known.settings(), known.columns(), known.cursor(), known.lastFull());
  }

  private void refuseOtherKeyOrEnds(JobState known, String keyCheck, String to) {
    if (!known.keyCheck().equals(keyCheck)) {
      throw new BridgeException(
          "job-key-changed",
          "The pseudonym key is not the one with which the job "
              + job.name()
              + " has run. Restore pseudonym.key in BRIDGE_HOME, or set BRIDGE_PSEUDONYM_KEY as it was.");
    }
    if (!options.moved()
        && !states.delivered().isEmpty()
        && !(known.source().equals(source.identity()) && known.target().equals(to))) {
      throw new BridgeException(
          "job-moved",
          "The job %s has run from %s to %s, and would now run from %s to %s. If these are the same systems at a new address, run it once with --moved. Otherwise give the job a new name."
              .formatted(job.name(), known.source(), known.target(), source.identity(), to));
    }
  }

  /** Gives the run its study id, which stays the same once anyone has been delivered. */
  private String settleStudy(@Nullable JobState known, String to) throws IOException {
    JobState back = opposite == null ? null : opposite.job();
    String studyId =
        known != null && !states.delivered().isEmpty()
            ? known.studyId()
            : back != null
                ? back.studyId()
                : opposite != null && source instanceof FhirSyncSource
                    ? Fingerprints.studyId(to)
                    : source.studyId();
    if (opposite != null
        && source instanceof FhirSyncSource server
        && target instanceof RedcapSyncTarget) {
      server.keepTo(
          Objects.requireNonNullElse(run.study().id(), back == null ? studyId : back.studyId()),
          states.delivered().stream().map(SubjectState::key).collect(Collectors.toSet()));
    }
    run.study(run.study().withDefaultId(studyId));
    if (job.deleteOnWithdrawal() && run.study().keepEarlier()) {
      throw new BridgeException(
          "invalid-setting",
          "The job says \"onWithdrawal: delete\", and its study \"afterWithdrawal: keep-earlier\". Remove one of them.");
    }
    return studyId;
  }

  private void save(JobState state) {
    if (!options.dryRun()) {
      store.save(state);
    }
  }

  private void report() throws IOException {
    summary.report = run.tally().report();
    if (job.report() != null) {
      try (OutputFolder out = new OutputFolder(JobReportFolder.folder(job.report()))) {
        Reports.write(run, out);
        out.commitReport();
      }
    }
  }

  /** Stops a run that another process may have taken over. */
  void checkLock() {
    if (!lock.isHeld()) {
      throw new BridgeException(
          "state-unavailable",
          "The job's lock was lost with the connection to the database, so the run stopped.");
    }
  }

  /** Whether a subject is at the target only because of this job, which may then take them away. */
  boolean owns(SubjectState state, SyncTarget to) {
    return state.created() || !(states.isTwoWay() || to.hasCells());
  }

  Job job() {
    return job;
  }

  RunOptions options() {
    return options;
  }

  Run run() {
    return run;
  }

  SyncSource source() {
    return source;
  }

  SubjectCache states() {
    return states;
  }

  RunSummary summary() {
    return summary;
  }

  /** Whether the source lists its subjects before they are read. A folder does not. */
  boolean isListed() {
    return shapes != null;
  }

  boolean lists(String key) {
    return shapes != null && shapes.containsKey(key);
  }

  boolean listsNobody() {
    return shapes != null && shapes.isEmpty();
  }

  String shapeOf(String key) {
    return shapes == null ? "" : shapes.getOrDefault(key, "");
  }

  /** The columns that the source once gave and now hides, each with its form. */
  Map<String, String> hiddenColumns() {
    return hidden;
  }

  /** Whether anything but the data has changed since the last complete run. */
  boolean rulesChanged() {
    return rulesChanged;
  }

  /** Whether the target holds what release 1.0.0 let through. */
  boolean isUpgrading() {
    return upgrading;
  }

  boolean isObserving() {
    return observing;
  }

  @Override
  public void close() throws IOException {
    summary.known.addAll(states.pseudonyms());
    closer.close();
  }
}

package org.dm1bridge.sync.internal.delivery;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.engine.fhir.FhirResources;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.dm1bridge.sync.internal.state.JobStore;
import org.dm1bridge.sync.internal.state.SubjectState;
import org.dm1bridge.sync.model.Change;

/** Writes all subjects into a folder, without the report, unless nothing has changed. */
final class SnapshotDelivery implements OutputFormat {
  private static final String ITEM = "snapshot";
  private static final Predicate<String> IS_REPORT = name -> name.startsWith(OutputFolder.REPORT);
  private static final Finding LEFT =
      Finding.warning(
          "left-snapshot",
          "The subject was in the last snapshot, and is withheld from the next without having withdrawn. Check their consent in the source.");

  private record Fingerprint(String pseudonym, String hash) {}

  private final SyncPass pass;
  private final Endpoint.Folder folder;
  private final OutputFormat format;
  private final Map<String, Fingerprint> subjects = new ConcurrentSkipListMap<>();
  private final Set<String> withheld = ConcurrentHashMap.newKeySet();

  SnapshotDelivery(SyncPass pass, Endpoint.Folder folder) {
    this.pass = pass;
    this.folder = folder;
    format = Names.choose("target", folder.target(), Pipeline.targets(), OutputFormat::target);
  }

  @Override
  public String target() {
    return format.target();
  }

  @Override
  public List<String> formats() {
    return format.formats();
  }

  @Override
  public Sink<?> open(String name, HubRecord study, OutputFolder out, Run run) throws IOException {
    subjects.put(SubjectState.STUDY, fingerprint(SubjectState.STUDY, SubjectState.STUDY, study));
    return watching(format.open(name, study, out, run));
  }

  private <T> Sink<T> watching(Sink<T> sink) {
    return new Sink<>() {
      @Override
      public T prepare(SubjectRecord record) {
        // The sink may change the record, and a subject on whom it fails is not in the snapshot.
        String key = pass.source().keyOf(record);
        Fingerprint fingerprint = fingerprint(key, record.pseudonym(), record);
        T prepared = sink.prepare(record);
        subjects.put(key, fingerprint);
        return prepared;
      }

      @Override
      public void withheld(SubjectRecord record, Withholding why) {
        noteWithheld(record, why.finding().code());
        sink.withheld(record, why);
      }

      @Override
      public void write(T prepared) throws IOException {
        sink.write(prepared);
      }

      @Override
      public void finish() throws IOException {
        sink.finish();
      }

      @Override
      public void summarise() throws IOException {
        sink.summarise();
      }

      @Override
      public boolean holdsEverything() {
        return sink.holdsEverything();
      }

      @Override
      public boolean fixesUnits() {
        return sink.fixesUnits();
      }

      @Override
      public void close() throws IOException {
        sink.close();
      }
    };
  }

  private void noteWithheld(SubjectRecord record, String code) {
    SubjectState state = pass.states().get(pass.source().keyOf(record));
    if (!state.isDelivered()) {
      return;
    }
    withheld.add(state.key());
    if (PayloadSink.isWithdrawal(code, !pass.hiddenColumns().isEmpty())) {
      pass.summary().withdrawals.put(state.key(), state.pseudonym());
    } else if (!code.equals("not-in-cohort") && pass.hiddenColumns().isEmpty()) {
      pass.run().report(LEFT.about(state.pseudonym()));
    }
  }

  private Fingerprint fingerprint(String key, String pseudonym, HubRecord record) {
    long sum =
        record.resources().stream()
            .mapToLong(resource -> Fingerprints.number(FhirResources.json(resource)))
            .sum();
    String hash = Fingerprints.value(pass.run().key(), key, ITEM, ITEM, Long.toString(sum));
    return new Fingerprint(pseudonym, hash);
  }

  /** Converts these subjects, who are all that the source lists. */
  void run(Set<String> everyone) throws IOException {
    Path draft = pass.run().scratch().newPath("snapshot");
    Totals report;
    try (OutputFolder out = new OutputFolder(draft)) {
      report =
          Pipeline.convert(pass.source().read(everyone), this, folder.format(), out, pass.run());
    }
    RunSummary summary = pass.summary();
    summary.report = report;
    summary.read = report.subjects().read();
    summary.withheld = report.subjects().withheld();
    summary.failed = report.subjects().rejected();
    if (pass.job().report() != null) {
      publish(draft, JobReportFolder.folder(pass.job().report()), IS_REPORT);
    }
    // Only now, so that a run which stops still knows who withdrew.
    if (!pass.hiddenColumns().isEmpty()) {
      throw new ConfirmationNeededException(
          pass.job(),
          "REDCap no longer exports "
              + Plural.counted(pass.hiddenColumns().size(), "column")
              + " that the snapshot would lose, such as "
              + pass.hiddenColumns().keySet().iterator().next()
              + ".");
    }
    if (summary.read < everyone.size()) {
      throw new BridgeException(
          "server-failed",
          Plural.counted(everyone.size() - summary.read, "subject")
              + " could not be fetched, so the last snapshot stays as it is.");
    }
    Predicate<String> isData = IS_REPORT.negate();
    boolean complete = SnapshotFiles.areComplete(folder.path(), files(draft, isData));
    List<JobStore.Update> updates = changes();
    if (!updates.isEmpty() || pass.rulesChanged() || pass.options().full() || !complete) {
      pass.checkLock();
      summary.written =
          pass.options().dryRun()
              ? files(draft, isData).size()
              : publish(draft, folder.path(), isData);
    }
    summary.withdrawals.clear();
    updates.forEach(pass.states()::put);
    pass.states().save();
  }

  private List<JobStore.Update> changes() {
    List<JobStore.Update> updates = new ArrayList<>();
    List<SubjectState> before = pass.states().delivered();
    List<SubjectState> gone =
        before.stream().filter(state -> !subjects.containsKey(state.key())).toList();
    RunSummary summary = pass.summary();
    if (!pass.options().confirmed()) {
      refuseToDropFailed(gone);
      ConfirmationNeededException.check(
          pass.job(), gone.size(), summary.withdrawals.size(), before.size(), summary.read == 0);
    }
    for (SubjectState state : gone) {
      summary.retracted++;
      summary.add(new Change(state.pseudonym(), "delete", ITEM, List.of()));
      SubjectState left =
          new SubjectState(state.key(), state.pseudonym(), "", "", false, false, false, List.of());
      updates.add(new JobStore.Update(left, Map.of(), null, "Left the snapshot"));
    }
    subjects.forEach(
        (key, seen) -> {
          SubjectState state = pass.states().get(key);
          if (!state.shape().equals(seen.hash())) {
            summary.delivered += key.equals(SubjectState.STUDY) ? 0 : 1;
            String action = state.isDelivered() ? "update" : "create";
            summary.add(new Change(seen.pseudonym(), action, ITEM, List.of()));
            SubjectState written =
                new SubjectState(
                    key, seen.pseudonym(), key, seen.hash(), false, true, false, List.of());
            updates.add(new JobStore.Update(written, null, null, "Written to the snapshot"));
          }
        });
    return updates;
  }

  /** A snapshot is written whole, so one without a subject who failed would delete them. */
  private void refuseToDropFailed(List<SubjectState> gone) {
    // In a folder, a subject who was rejected cannot be told from one who is gone.
    long failed =
        gone.stream()
            .filter(
                state ->
                    !withheld.contains(state.key())
                        && (!pass.isListed() || pass.lists(state.key())))
            .count();
    if (failed > 0 && pass.summary().failed > 0) {
      throw new ConfirmationNeededException(
          pass.job(),
          Plural.counted(pass.summary().failed, "subject")
              + " could not be converted, and the snapshot would lose "
              + Plural.counted(failed, "subject")
              + " that it holds.");
    }
  }

  private static List<String> files(Path draft, Predicate<String> wanted) throws IOException {
    try (Stream<Path> files = Files.walk(draft)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> draft.relativize(file).toString().replace(File.separatorChar, '/'))
          .filter(name -> !name.equals(SnapshotFiles.MANIFEST))
          .filter(wanted)
          .toList();
    }
  }

  private static int publish(Path draft, Path destination, Predicate<String> wanted)
      throws IOException {
    List<String> names = files(draft, wanted);
    try (OutputFolder out = new OutputFolder(destination)) {
      for (String name : names) {
        Files.copy(draft.resolve(name), out.path(name));
      }
      if (names.stream().allMatch(IS_REPORT)) {
        out.commitReport();
      } else {
        out.commit();
      }
    }
    return names.size();
  }
}

package org.dm1bridge.core.engine;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.consent.ConsentAnswerFinder;
import org.dm1bridge.core.internal.consent.ConsentGate;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** Read, group by subject, map to the hub, admit, map from the hub, write, report. */
public final class Pipeline {
  private Pipeline() {}

  /** Every target on the class path, by name. */
  public static List<OutputFormat> targets() {
    return ServiceLoader.load(OutputFormat.class, OutputFormat.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparing(OutputFormat::target))
        .toList();
  }

  /** See {@link Bridge#convert}. */
  public static Totals convert(Options options) {
    if (options.target() == null || options.out() == null) {
      throw new BridgeException("A conversion needs a target and an output folder.");
    }
    WarmUp.start();
    OutputFormat target = Names.choose("target", options.target(), targets(), OutputFormat::target);
    String format =
        options.format() == null
            ? target.formats().get(0)
            : Names.choose(
                "format of " + target.target(), options.format(), target.formats(), name -> name);
    try (Run run = new Run(options);
        OutputFolder out = new OutputFolder(options.out());
        Sources sources = new Sources()) {
      options.progress().update("Reading", 0, 0);
      RecognisedInputs inputs = new RecognisedInputs(run);
      for (InputFile file : inputs.files()) {
        if (out.wouldReplace(file.path())) {
          throw file.unreadable(
              "this input is in the output folder, and would be replaced. Name another folder with --out.");
        }
      }
      inputs.open(sources.open);
      return convert(sources.open, target, format, out, run);
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
  }

  /** Converts open sources into a folder, and commits it with its report. */
  public static Totals convert(
      List<Source> sources, OutputFormat target, String format, OutputFolder out, Run run)
      throws IOException {
    HubRecord study = new HubRecord();
    for (Source source : sources) {
      source.addStudyData(study);
    }
    ExportGate admission = new ExportGate(run);
    admission.admitStudyData(study);
    try (Sink<?> sink = target.open(format, study, out, run)) {
      pump(sources, admission, sink, run);
      run.options().progress().update("Writing", 0, 0);
      sink.finish();
      if (!sink.holdsEverything()) {
        study.ledger().closeUndelivered();
      }
    }
    run.tally().add(Account.ofStudy(study, run.options().ledger()));
    Files.writeString(out.path(StudyFile.NAME), StudyFile.forOutput(run.study()));
    if (run.options().strict() && run.tally().report().hasErrors()) {
      out.discardData();
      run.tally().discardOutputs();
    }
    Totals report = Reports.write(run.tally(), run.options(), run.study(), run.createdAt(), out);
    out.commit();
    return report;
  }

  private record Prepared<T>(@Nullable T data, Account account, List<Finding> causes) {
    Prepared(@Nullable T data, Account account) {
      this(data, account, List.of());
    }
  }

  /** Takes every subject of the sources through the gate to a sink, and tallies each. */
  public static <T> void pump(List<Source> sources, ExportGate admission, Sink<T> sink, Run run)
      throws IOException {
    DuplicatePseudonyms shared = new DuplicatePseudonyms(sources, run.scratch());
    long total = sources.stream().mapToLong(Source::count).sum();
    AtomicLong done = new AtomicLong();
    for (Source source : sources) {
      boolean recordsConsent = source.recordsConsent();
      ConsentFields own = source.consentFields();
      ConsentFields fields = own != null ? own : new ConsentFields(run.study(), run.mappings());
      UnaryOperator<SubjectRecord> readAnswers =
          own != null
              ? UnaryOperator.identity()
              : new ConsentAnswerFinder(fields, admission.questionnaires())::apply;
      Workers.map(
          source.subjects(),
          Source.Subject::bytes,
          subject ->
              prepare(
                  readAnswers.apply(subject.toHub()), recordsConsent, shared, admission, sink, run),
          prepared -> {
            if (prepared.data() != null) {
              sink.write(prepared.data());
            }
            run.tally().add(prepared.account());
            prepared.causes().forEach(run::report);
            run.options().progress().update("Converting", done.incrementAndGet(), total);
          });
      fields.report(run::report);
      if (!recordsConsent && fields.isEmpty() && source.count() > 0) {
        run.report(ConsentGate.noConsentRecorded(run.options().purpose()));
      }
    }
  }

  private static <T> Prepared<T> prepare(
      SubjectRecord record,
      boolean recordsConsent,
      DuplicatePseudonyms shared,
      ExportGate admission,
      Sink<T> sink,
      Run run) {
    boolean ledger = run.options().ledger();
    Finding duplicate = shared.check(record);
    if (duplicate != null) {
      return new Prepared<>(null, Account.ofRejected(record, duplicate, ledger));
    }
    Withholding withheld = admission.admit(record, recordsConsent);
    if (withheld != null) {
      if (!sink.onlyReads()) {
        record.unsettle();
      }
      sink.withheld(record, withheld);
      return new Prepared<>(
          null,
          Account.ofWithheld(record, withheld, ledger),
          withheld.causes().stream().map(cause -> cause.about(record.pseudonym())).toList());
    }
    if (!sink.onlyReads()) {
      record.unsettle();
    }
    if (!ledger) {
      record.ledger().keepBrief();
    }
    T data = sink.prepare(record);
    if (!sink.holdsEverything()) {
      record.ledger().closeUndelivered();
    }
    return new Prepared<>(data, Account.ofWritten(record, ledger));
  }

  /** See {@link Bridge#validate}. */
  public static Totals validate(Options options) {
    try (Run run = new Run(options)) {
      options.progress().update("Checking", 0, 0);
      new RecognisedInputs(run).validate();
      if (options.out() == null) {
        return run.tally().report();
      }
      try (OutputFolder out = new OutputFolder(options.out())) {
        Totals report = Reports.write(run.tally(), options, run.study(), run.createdAt(), out);
        out.commitReport();
        return report;
      }
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
  }

  /** Maps every subject to the hub for the sake of the findings, and writes nothing. */
  public static void readOnly(Source source, Run run) throws IOException {
    DuplicatePseudonyms shared = new DuplicatePseudonyms(List.of(source), run.scratch());
    Workers.map(
        source.subjects(),
        Source.Subject::bytes,
        subject -> {
          SubjectRecord record = subject.toHub();
          Finding duplicate = shared.check(record);
          return duplicate != null
              ? Account.ofRejected(record, duplicate, false)
              : Account.ofChecked(record);
        },
        run.tally()::add);
  }

  /** A file system's failure, in words for the user. */
  public static BridgeException failure(Exception e) {
    Throwable cause = e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e;
    String detail = cause == null ? "" : String.valueOf(cause.getMessage());
    String message =
        cause instanceof NoSuchFileException
            ? detail + ": there is no such file or folder."
            : cause instanceof AccessDeniedException
                ? detail + ": permission is denied."
                : detail.contains("No space left")
                    ? "The disk is full ("
                        + detail
                        + "). A run needs room both beside its output and in "
                        + System.getProperty("java.io.tmpdir")
                        + ". Make room, or move the latter with JAVA_OPTS=-Djava.io.tmpdir=DIR."
                    : "A file could not be read or written: " + detail + ".";
    return new BridgeException(message, e);
  }

  private static final class Sources implements Closeable {
    final List<Source> open = new ArrayList<>();

    @Override
    public void close() throws IOException {
      for (Source source : open) {
        source.close();
      }
    }
  }
}

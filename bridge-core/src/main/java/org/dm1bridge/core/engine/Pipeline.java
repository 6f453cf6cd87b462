package org.dm1bridge.core.engine;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Questionnaire;

/**
 * Runs a conversion: read, group by subject, map to the hub, gate, map from the hub, write, report.
 */
public final class Pipeline {
  /** Opens the sink of a run. */
  public interface SinkOpener {
    /** The study data is what belongs to no subject. It has passed the gate. */
    Sink<?> open(HubRecord studyData) throws IOException;
  }

  private Pipeline() {}

  /** Every target on the class path, by name. */
  public static List<OutputFormat> targets() {
    return ServiceLoader.load(OutputFormat.class, OutputFormat.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparing(OutputFormat::target))
        .toList();
  }

  /** Converts the inputs that the options name. The output appears whole or not at all. */
  public static Totals convert(Options options) {
    if (options.target() == null || options.out() == null) {
      throw new BridgeException("usage", "A conversion needs a target and an output folder.");
    }
    WarmUp.start();
    OutputFormat target = Names.choose("target", options.target(), targets(), OutputFormat::target);
    String format =
        options.format() == null
            ? target.formats().get(0)
            : Names.choose(
                "format of " + target.target(), options.format(), target.formats(), name -> name);
    try (Run run = new Run(options);
        OutputFolder out = new OutputFolder(options.out())) {
      options.progress().update("Reading", 0, 0);
      try (RecognisedInputs inputs = new RecognisedInputs(run)) {
        for (InputFile file : inputs.files()) {
          if (out.wouldReplace(file.path())) {
            throw new BridgeException(
                "output-refused",
                file
                    + ": this input is in the output folder, and would be replaced. Name another folder with --out.");
          }
        }
        return convert(inputs.open(), target, format, out, run);
      }
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
  }

  /** Converts open sources into a folder, and commits it with its report. */
  public static Totals convert(
      List<Source> sources, OutputFormat target, String format, OutputFolder out, Run run)
      throws IOException {
    List<Questionnaire> forms = new ArrayList<>();
    send(
        sources,
        study -> {
          forms.addAll(study.all(Questionnaire.class));
          return target.open(format, study, out, run);
        },
        run,
        () -> {
          CoverageCheck.report(run, forms);
          run.options().progress().update("Writing", 0, 0);
        });
    Files.writeString(out.path(StudyFile.NAME), StudyFile.forOutput(run.study()));
    if (!run.fieldMap().isEmpty()) {
      Files.writeString(out.path(FieldMapFile.NAME), FieldMapFiles.forOutput(run.fieldMap()));
    }
    FieldMapInputs.reportIfUndrafted(run);
    if (run.options().strict() && run.tally().report().hasErrors()) {
      out.discardData();
      run.tally().discardOutputs();
    }
    Totals report = Reports.write(run, out);
    out.commit();
    return report;
  }

  /** Takes the sources' study data and subjects through the gate to a sink, and tallies them. */
  public static void send(List<Source> sources, SinkOpener opener, Run run) throws IOException {
    send(sources, opener, run, () -> {});
  }

  private static void send(List<Source> sources, SinkOpener opener, Run run, Runnable beforeFinish)
      throws IOException {
    run.fieldMap().refuseMistakes(List.of());
    HubRecord study = new HubRecord();
    for (Source source : sources) {
      source.addStudyData(study);
    }
    ExportGate gate = new ExportGate(run);
    gate.admitStudyData(study);
    try (Sink<?> sink = opener.open(study)) {
      new SubjectProcessor<>(sources, gate, sink, run).processAll();
      beforeFinish.run();
      sink.finish();
      if (!sink.holdsEverything()) {
        study.ledger().closeUndelivered();
      }
      run.tally().add(Account.ofStudy(study, run.options().ledger()));
      sink.summarise();
    }
  }

  /**
   * Checks the inputs against the rules of their format, and writes a report if a folder is named.
   */
  public static Totals validate(Options options) {
    try (Run run = new Run(options)) {
      options.progress().update("Checking", 0, 0);
      new RecognisedInputs(run).validate();
      FieldMapInputs.reportIfUndrafted(run);
      if (options.out() == null) {
        return run.tally().report();
      }
      try (OutputFolder out = new OutputFolder(options.out())) {
        Totals report = Reports.write(run, out);
        out.commitReport();
        return report;
      }
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
  }

  /** Drafts the field map of the REDCap project among the inputs, as {@code --fields auto} does. */
  public static FieldMap draftFieldMap(Options options) {
    try (Run run = new Run(options.fields(Options.AUTO_FIELDS));
        RecognisedInputs inputs = new RecognisedInputs(run)) {
      FieldMap draft = inputs.draftFieldMap();
      if (draft == null) {
        throw new BridgeException(
            "usage",
            "A field map is drafted from a REDCap data dictionary, and the inputs have none. In REDCap, open Project Setup, then Data Dictionary, and download the current one.");
      }
      return draft;
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
  }

  /** Describes the REDCap project among the inputs, as a conversion with these options sees it. */
  public static ProjectSurvey survey(Options options) {
    return survey(options, false);
  }

  /** The same, with hints from the subjects who pass the gate if asked, which takes longer. */
  public static ProjectSurvey survey(Options options, boolean withHints) {
    try (Run run = new Run(options);
        RecognisedInputs inputs = new RecognisedInputs(run)) {
      // The gate can be made only once the inputs have been read.
      Supplier<ExportGate> gate = Suppliers.memoize(() -> new ExportGate(run));
      ProjectSurvey survey =
          inputs.survey(
              withHints ? (record, asked) -> gate.get().admit(record, asked) == null : null);
      if (survey == null) {
        throw new BridgeException("usage", "The inputs hold no REDCap project.");
      }
      return survey;
    } catch (IOException | UncheckedIOException e) {
      throw failure(e);
    }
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
    return new BridgeException("file-system", message, e);
  }
}

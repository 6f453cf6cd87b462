package org.dm1bridge.core.engine;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.input.InputExpander;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.ProjectExcerpt;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.StudyFile;
import org.jspecify.annotations.Nullable;

/** The inputs of a run, each with the format that reads it. Closing it closes its sources. */
public final class RecognisedInputs implements Closeable {
  private static final Pattern DATA_FILE =
      Pattern.compile(
          ".*\\.(csv|tsv|json|ndjson|jsonl|xml|xpt|xlsx?|gz|zip|sas7bdat)",
          Pattern.CASE_INSENSITIVE);

  private final Run run;
  private final List<InputFormat> formats =
      ServiceLoader.load(InputFormat.class, InputFormat.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(Comparator.comparingInt(InputFormat::rank))
          .toList();
  private final Map<InputFormat, List<InputFile>> claimed = new LinkedHashMap<>();
  private final List<URI> servers = new ArrayList<>();
  private final List<InputFile> files;
  private final List<Source> sources = new ArrayList<>();

  /**
   * Looks at the run's inputs, and gives the run a study file that is among them.
   *
   * @throws BridgeException if an input is of no known kind
   */
  public RecognisedInputs(Run run) throws IOException {
    this.run = run;
    List<Path> paths = new ArrayList<>();
    run.options().inputs().forEach(input -> addPathOrServer(input, paths));
    InputExpander.Found found =
        InputExpander.expand(paths, run.options().leftOut(), run.encoding(), run.scratch());
    files = found.files();
    List<InputFile> unclaimed = new ArrayList<>(files);
    claimStudyFiles(unclaimed);
    FieldMapInputs fieldMaps = new FieldMapInputs(unclaimed, run);
    for (InputFormat format : formats) {
      List<InputFile> own =
          unclaimed.isEmpty() ? List.of() : format.claim(List.copyOf(unclaimed), run);
      if (!own.isEmpty()) {
        claimed.put(format, own);
      }
      unclaimed.removeAll(own);
    }
    for (InputFile file : unclaimed) {
      // A data file that is passed over might be the one that holds a refusal.
      if (found.named().contains(file) || looksLikeData(file)) {
        throw unknown(file);
      }
      file.recognisedAs("not data, passed over");
      if (file.sheet() != null) {
        run.report(
            Finding.warning(
                    "sheet-passed-over", "This sheet is of no known kind, and was not read.")
                .at(file.name(), 0));
      }
    }
    if (claimed.isEmpty() && servers.isEmpty()) {
      throw new BridgeException(
          "no-data",
          String.join(", ", run.options().inputs()) + ": there is no data here. " + kinds());
    }
    fieldMaps.apply(claimed.keySet().stream().anyMatch(InputFormat::hasDictionary));
    files.forEach(file -> run.tally().input(file.name(), file.kind()));
  }

  static boolean looksLikeData(InputFile file) {
    return DATA_FILE.matcher(file.name()).matches();
  }

  private void addPathOrServer(String input, List<Path> paths) {
    try {
      if (input.matches("(?i)https?://.*") && run.options().confinedTo() == null) {
        servers.add(new URI(input));
      } else {
        paths.add(Path.of(input));
      }
    } catch (URISyntaxException | InvalidPathException e) {
      throw new BridgeException(
          "usage",
          "An input is neither a path nor a URL: "
              + (e instanceof URISyntaxException url ? url.getReason() : e.getMessage()),
          e);
    }
  }

  private void claimStudyFiles(List<InputFile> unclaimed) throws IOException {
    Path named = run.options().study();
    List<InputFile> studies = unclaimed.stream().filter(StudyFile::isNamed).toList();
    if (named == null && !studies.isEmpty()) {
      InputFile chosen =
          studies.stream()
              .filter(file -> ("/" + file.name()).endsWith("/" + StudyFile.NAME))
              .findFirst()
              .orElse(studies.get(0));
      for (InputFile other : studies) {
        if (!other.head().equals(chosen.head())) {
          throw new BridgeException(
              "usage",
              "The inputs hold two study files, "
                  + chosen
                  + " and "
                  + other
                  + ". Name the one to use with --study.");
        }
      }
      run.study(StudyFile.read(chosen, run::mayRead));
    }
    String kind = named == null ? "study settings" : "study settings, replaced by --study";
    studies.forEach(file -> file.recognisedAs(kind));
    unclaimed.removeAll(studies);
    for (String key : Study.FILE_KEYS) {
      for (Path path : run.study().files(key)) {
        claimFilesUnder(unclaimed, path, "the study's " + key + " file");
      }
    }
    claimFilesUnder(unclaimed, named, "study settings");
    claimFilesUnder(unclaimed, run.options().mappings(), "mapping table");
  }

  private static void claimFilesUnder(List<InputFile> unclaimed, @Nullable Path path, String kind) {
    if (path == null) {
      return;
    }
    for (InputFile file : List.copyOf(unclaimed)) {
      if (file.path().toAbsolutePath().normalize().startsWith(path.toAbsolutePath().normalize())) {
        file.recognisedAs(kind);
        unclaimed.remove(file);
      }
    }
  }

  private BridgeException unknown(InputFile file) throws IOException {
    return file.unreadable(
        file.head().isBlank()
            ? "the file is empty."
            : "this is not a kind of file that DM1 Bridge knows. " + kinds());
  }

  private String kinds() {
    return formats.stream()
        .map(InputFormat::description)
        .collect(Collectors.joining("; ", "It reads ", "."));
  }

  /** Every input file, each with its {@link InputFile#kind()}. */
  public List<InputFile> files() {
    return files;
  }

  /** The field map that {@code --fields auto} would apply, or null if there is no dictionary. */
  public @Nullable FieldMap draftFieldMap() throws IOException {
    for (Map.Entry<InputFormat, List<InputFile>> claim : claimed.entrySet()) {
      if (claim.getKey().hasDictionary()) {
        return claim.getKey().draftFieldMap(claim.getValue(), run);
      }
    }
    return null;
  }

  /** What the inputs show of their REDCap project, or null if they have none. */
  @Nullable ProjectSurvey survey(@Nullable BiPredicate<SubjectRecord, Boolean> gate)
      throws IOException {
    for (Map.Entry<InputFormat, List<InputFile>> claim : claimed.entrySet()) {
      ProjectSurvey survey = claim.getKey().survey(claim.getValue(), run, gate);
      if (survey != null) {
        return survey;
      }
    }
    return null;
  }

  /** The inputs' REDCap project with its first subjects, or null if they have none. */
  @Nullable ProjectExcerpt excerpt() throws IOException {
    for (Map.Entry<InputFormat, List<InputFile>> claim : claimed.entrySet()) {
      ProjectExcerpt excerpt = claim.getKey().excerpt(claim.getValue(), run);
      if (excerpt != null) {
        return excerpt;
      }
    }
    return null;
  }

  /** Opens a source for each format that has claimed files, and one for each server. */
  public List<Source> open() throws IOException {
    for (Map.Entry<InputFormat, List<InputFile>> claim : claimed.entrySet()) {
      sources.add(claim.getKey().open(claim.getValue(), run));
    }
    for (URI server : servers) {
      sources.add(open(server));
    }
    reportNotes();
    return sources;
  }

  private Source open(URI server) throws IOException {
    for (InputFormat format : formats) {
      Source source = format.open(server, run);
      if (source != null) {
        return source;
      }
    }
    throw new BridgeException("usage", server.getHost() + ": no format can read from a server.");
  }

  /** Has each format check its files. */
  void validate() throws IOException {
    if (!servers.isEmpty()) {
      throw new BridgeException(
          "usage", "A server cannot be validated. Convert it --to fhir, and validate that folder.");
    }
    for (Map.Entry<InputFormat, List<InputFile>> claim : claimed.entrySet()) {
      if (claim.getKey() instanceof InputFormat.Validating format) {
        format.validate(claim.getValue(), run);
      } else {
        try (Source source = claim.getKey().open(claim.getValue(), run)) {
          validateByReading(source);
        }
      }
    }
    reportNotes();
  }

  /** Maps every subject to the hub for the sake of the findings, and writes nothing. */
  private void validateByReading(Source source) throws IOException {
    DuplicatePseudonyms duplicates = new DuplicatePseudonyms(List.of(source), run.scratch());
    Workers.map(
        source.subjects(),
        Source.Subject::bytes,
        subject ->
            SubjectFailure.recover(
                () -> check(subject.toHub(), duplicates), error -> subject.failed(error, false)),
        run.tally()::add);
  }

  private static Account check(SubjectRecord record, DuplicatePseudonyms duplicates) {
    Finding duplicate = duplicates.check(record);
    return duplicate != null
        ? Account.ofRejected(record, duplicate, false)
        : Account.ofChecked(record);
  }

  /** Tells what had to be assumed to read the files. */
  private void reportNotes() {
    files.forEach(file -> file.notes().forEach(run::report));
  }

  @Override
  public void close() throws IOException {
    for (Source source : sources) {
      source.close();
    }
  }
}

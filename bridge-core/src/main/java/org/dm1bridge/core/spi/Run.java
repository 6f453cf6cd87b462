package org.dm1bridge.core.spi;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.jspecify.annotations.Nullable;

/** What the steps of one run share. Thread-safe once its sources are open. */
public final class Run implements AutoCloseable {
  private final Options options;
  private final Terminology terminology;
  private final Instant createdAt;
  private final ScratchFolder scratch;
  private final Tally tally;
  private final PseudonymKey key;
  private volatile Study study = Study.NONE;
  private volatile FieldMap fieldMap = FieldMap.NONE;
  private volatile boolean hasFieldMap;

  /** Starts a run, with the study file that the options name, if any. */
  public Run(Options options) throws IOException {
    this(options, new Terminology(new MappingFiles(options.mappings())));
  }

  /** Starts a run that reuses the tables of an earlier one with the same mapping files. */
  public Run(Options options, Terminology terminology) throws IOException {
    this.options = options;
    this.terminology = terminology;
    createdAt = creationTime(options.environment().get("SOURCE_DATE_EPOCH"));
    key = new PseudonymKey(options.environment());
    // A service clears its own folder after a crash, which it could not do for the system's.
    scratch =
        options.spillIn() == null
            ? ScratchFolder.create()
            : ScratchFolder.inside(options.spillIn());
    try {
      if (options.study() != null) {
        study =
            StudyFile.read(InputFile.of(options.study()), this::mayRead)
                .forPurpose(options.purpose());
      }
      Path fields = options.fieldsFile();
      FieldMap named =
          fields == null
              ? null
              : FieldMapFiles.read(
                  new InputFile(String.valueOf(fields.getFileName()), fields, encoding()));
      tally = new Tally(scratch, options.ledger(), options.target());
      if (named != null) {
        fieldMap(named);
      }
    } catch (IOException | RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  private static Instant creationTime(@Nullable String epoch) {
    if (epoch == null || epoch.isBlank()) {
      return Instant.now().truncatedTo(ChronoUnit.SECONDS);
    }
    if (!epoch.strip().matches("\\d{1,11}")) {
      throw new BridgeException(
          "invalid-setting",
          "SOURCE_DATE_EPOCH must be a number of seconds since 1970, but is \"" + epoch + "\".");
    }
    return Instant.ofEpochSecond(Long.parseLong(epoch.strip()));
  }

  /** Whether a file that the inputs name may be read. */
  public boolean mayRead(Path file) {
    Path folder = options.confinedTo();
    return folder == null
        || file.startsWith(folder.toAbsolutePath().normalize())
        || file.startsWith(scratch.folder().toAbsolutePath());
  }

  public Options options() {
    return options;
  }

  public Study study() {
    return study;
  }

  /**
   * Replaces the study's settings. Only a source that is being opened may, as a protocol gives the
   * id.
   */
  public void study(Study settings) {
    study = settings.forPurpose(options.purpose());
  }

  public FieldMap fieldMap() {
    return fieldMap;
  }

  /** Gives the run its field map before any subject is read, and warns of unconfirmed rows. */
  public void fieldMap(FieldMap map) {
    fieldMap = map;
    hasFieldMap = true;
    FieldMapFiles.unconfirmed(map).ifPresent(this::report);
  }

  /** Whether {@code --fields auto} was asked for, and nothing has given the run a map yet. */
  public boolean awaitsDraft() {
    return options.draftsFields() && !hasFieldMap;
  }

  public MappingFiles mappings() {
    return terminology.files();
  }

  public Terminology terminology() {
    return terminology;
  }

  public ScratchFolder scratch() {
    return scratch;
  }

  public PseudonymKey key() {
    return key;
  }

  /** The time to write wherever a format demands one. */
  public Instant createdAt() {
    return createdAt;
  }

  /** The character set that the user named for input files, or null. */
  public @Nullable Charset encoding() {
    String name = options.encoding();
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BridgeException(
          "usage",
          "\"" + name + "\" is not a known encoding. Try UTF-8, windows-1252 or Shift_JIS.",
          e);
    }
  }

  /** The counts and findings so far. */
  public Tally tally() {
    return tally;
  }

  /** Reports a finding that is about no one record. */
  public void report(Finding finding) {
    tally.add(finding);
  }

  @Override
  public void close() throws IOException {
    try (scratch) {
      tally.close();
    }
  }
}

package org.dm1bridge.core.spi;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.hub.UncodedTerm;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * What a run converts or validates, and how. The public class {@code Conversion} says what each
 * setting means, and each setter returns this.
 */
public final class Options {
  /** In place of a field map's file: use the draft as it is. */
  public static final String AUTO_FIELDS = "auto";

  private final List<String> inputs;
  private @Nullable String target;
  private @Nullable Path out;
  private @Nullable String format;
  private @Nullable Path study;
  private @Nullable Path dictionary;
  private @Nullable Path mappings;
  private @Nullable String fields;
  private Purpose purpose = Purpose.CORE;
  private boolean firstDay;
  private @Nullable String dateOrder;
  private @Nullable String encoding;
  private boolean ledger;
  private boolean strict;
  private boolean audit;
  private boolean trial;
  private @Nullable Path confinedTo;
  private @Nullable Path spillIn;
  private Map<Path, Set<String>> leftOut = Map.of();
  private Map<String, String> environment = System.getenv();
  private Consumer<UncodedTerm> uncodedTerms = term -> {};
  private Progress progress = (step, done, total) -> {};

  private Options(List<String> inputs) {
    this.inputs = List.copyOf(inputs);
  }

  /** Starts from files, folders or zips. */
  public static Options of(Path... inputs) {
    return new Options(Arrays.stream(inputs).map(Path::toString).toList());
  }

  /** Starts from paths or the URL of a FHIR server, as typed on the command line. */
  public static Options of(List<String> inputs) {
    return new Options(inputs);
  }

  public List<String> inputs() {
    return inputs;
  }

  public Options to(String name) {
    target = name;
    return this;
  }

  public @Nullable String target() {
    return target;
  }

  public Options out(@Nullable Path folder) {
    out = folder;
    return this;
  }

  public @Nullable Path out() {
    return out;
  }

  public Options format(@Nullable String name) {
    format = name;
    return this;
  }

  public @Nullable String format() {
    return format;
  }

  public Options study(@Nullable Path file) {
    study = file;
    return this;
  }

  public @Nullable Path study() {
    return study;
  }

  public Options dictionary(@Nullable Path file) {
    dictionary = file;
    return this;
  }

  public @Nullable Path dictionary() {
    return dictionary;
  }

  public Options mappings(@Nullable Path folder) {
    mappings = folder;
    return this;
  }

  public @Nullable Path mappings() {
    return mappings;
  }

  /** Sets the field map: a file's path, or {@code auto} for the draft as it is. */
  public Options fields(@Nullable String fileOrAuto) {
    fields = fileOrAuto;
    return this;
  }

  public @Nullable String fields() {
    return fields;
  }

  /** Whether the field map is to be drafted. */
  public boolean draftsFields() {
    return AUTO_FIELDS.equals(fields);
  }

  /** The field map's file, if one is named. */
  public @Nullable Path fieldsFile() {
    return fields == null || draftsFields() ? null : Path.of(fields);
  }

  public Options purpose(Purpose value) {
    purpose = value;
    return this;
  }

  public Purpose purpose() {
    return purpose;
  }

  public Options partialDatesAsFirstDay(boolean value) {
    firstDay = value;
    return this;
  }

  public boolean partialDatesAsFirstDay() {
    return firstDay;
  }

  public Options dateOrder(@Nullable String order) {
    dateOrder =
        order == null
            ? null
            : Names.choose("date order", order, List.of("dmy", "mdy"), name -> name);
    return this;
  }

  public @Nullable String dateOrder() {
    return dateOrder;
  }

  public Options encoding(@Nullable String name) {
    encoding = name;
    return this;
  }

  @Nullable String encoding() {
    return encoding;
  }

  public Options ledger(boolean value) {
    ledger = value;
    return this;
  }

  public boolean ledger() {
    return ledger;
  }

  public Options strict(boolean value) {
    strict = value;
    return this;
  }

  public boolean strict() {
    return strict;
  }

  /** Marks a run whose report nobody reads, so that it need not work out advice. */
  public Options asTrial() {
    trial = true;
    return this;
  }

  public boolean isTrial() {
    return trial;
  }

  public Options audit(boolean value) {
    audit = value;
    return this;
  }

  public boolean audit() {
    return audit;
  }

  /**
   * Marks the inputs as someone else's upload: they cannot name a server, and a study file can name
   * only files that came with it in this folder or in one of its zips. Spill files go there too.
   */
  public Options confinedTo(@Nullable Path folder) {
    confinedTo = folder;
    return this;
  }

  public @Nullable Path confinedTo() {
    return confinedTo;
  }

  /**
   * Leaves some files of one input folder unread, also files in its zips and sheets of its
   * workbooks. Their names are those that a report gives when the folder is the only input.
   */
  public Options leaveOut(Path folder, Set<String> names) {
    leftOut = Map.of(folder, Set.copyOf(names));
    return this;
  }

  public Map<Path, Set<String>> leftOut() {
    return leftOut;
  }

  /** Sets the folder for spill files, in place of the system's temporary one. */
  public Options spillIn(Path folder) {
    spillIn = folder;
    return this;
  }

  @Nullable Path spillIn() {
    return spillIn != null ? spillIn : confinedTo;
  }

  public Options environment(Map<String, String> variables) {
    environment = Map.copyOf(variables);
    return this;
  }

  public Map<String, String> environment() {
    return environment;
  }

  /** Sets who hears, on any thread, of each term of a written subject that still needs coding. */
  public Options uncodedTerms(Consumer<UncodedTerm> listener) {
    uncodedTerms = listener;
    return this;
  }

  public Consumer<UncodedTerm> uncodedTerms() {
    return uncodedTerms;
  }

  public Options progress(Progress listener) {
    progress = listener;
    return this;
  }

  public Progress progress() {
    return progress;
  }
}

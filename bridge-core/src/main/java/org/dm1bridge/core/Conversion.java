package org.dm1bridge.core;

import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.Options;

/** What to convert or validate, and how: the command line's options. Each setter returns this. */
public final class Conversion {
  final Options options;

  private Conversion(Options options) {
    this.options = options;
  }

  /** Starts from files, folders or zips. */
  public static Conversion of(Path... inputs) {
    return new Conversion(Options.of(inputs));
  }

  /** Starts from the base URL of a FHIR server. */
  public static Conversion ofServer(URI base) {
    return new Conversion(Options.of(List.of(base.toString())));
  }

  /** Sets the target: fhir, redcap, cdash, sdtm, usdm or udp. */
  public Conversion to(String target) {
    options.to(target);
    return this;
  }

  /** Sets the folder for the data and its report. */
  public Conversion out(Path folder) {
    options.out(folder);
    return this;
  }

  /** Sets one of the target's file formats in place of its default. */
  public Conversion format(String name) {
    options.format(name);
    return this;
  }

  /** Sets the study file, in place of a study.yaml among the inputs. */
  public Conversion study(Path file) {
    options.study(file);
    return this;
  }

  /** Sets the REDCap data dictionary, in place of one among the inputs. */
  public Conversion dictionary(Path file) {
    options.dictionary(file);
    return this;
  }

  /** Sets the field map, in place of a fields.csv among the inputs. */
  public Conversion fields(Path file) {
    // Absolute, so that a file called auto is still a file.
    options.fields(file.toAbsolutePath().toString());
    return this;
  }

  /**
   * Drafts the field map from the REDCap dictionary and uses it as it is, as {@code --fields auto}
   * does.
   */
  public Conversion autoFields() {
    options.fields(Options.AUTO_FIELDS);
    return this;
  }

  /** Sets a folder of tables to lay over the built-in ones. */
  public Conversion mappings(Path folder) {
    options.mappings(folder);
    return this;
  }

  /** Sets what the data is handed on for, in place of {@link Purpose#CORE}. */
  public Conversion purpose(Purpose purpose) {
    options.purpose(purpose);
    return this;
  }

  /**
   * Sets whether a partial date goes to REDCap as the first day of its month or year, not blank.
   */
  public Conversion partialDatesAsFirstDay(boolean firstDay) {
    options.partialDatesAsFirstDay(firstDay);
    return this;
  }

  /** Sets how to read a date like 01/02/2024 where the file does not settle it: dmy or mdy. */
  public Conversion dateOrder(String order) {
    options.dateOrder(order);
    return this;
  }

  /** Sets the character set of input files that do not mark their own. */
  public Conversion encoding(Charset charset) {
    options.encoding(charset.name());
    return this;
  }

  /** Sets whether to write {@code report/ledger.csv}. */
  public Conversion ledger(boolean written) {
    options.ledger(written);
    return this;
  }

  /** Sets whether a run with errors writes its report only. */
  public Conversion strict(boolean strict) {
    options.strict(strict);
    return this;
  }

  /** Sets whether to write the run's AuditEvent under {@code report/}. */
  public Conversion audit(boolean written) {
    options.audit(written);
    return this;
  }

  /** Sets the variables to read in place of the process's own, such as BRIDGE_PSEUDONYM_KEY. */
  public Conversion environment(Map<String, String> variables) {
    options.environment(variables);
    return this;
  }

  /** Sets who hears of the run's progress. */
  public Conversion progress(Progress listener) {
    options.progress(listener);
    return this;
  }
}

package org.dm1bridge.core.spi.study;

import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.Purpose;
import org.jspecify.annotations.Nullable;

/**
 * A study's settings. Every one is optional; docs/study-file.md describes them.
 *
 * @param referenceDate enrolment, first-encounter, last-encounter or a date; null for the default
 * @param trialSummary the values of each TS parameter
 * @param consentFields what each named field records: consent, refusal, withdrawal or ignore
 * @param missingDataCodes REDCap's missing-data codes, each with its label
 * @param files the files that each of the {@link #FILE_KEYS} names
 * @param clinicalQualifiers whether SUPP-- keeps only the qualifiers that an analysis needs
 * @param dictionaries the version of each dictionary, by its name as typed
 * @param keepFreeText the free text that leaves although free text is withheld
 * @param formerIdentifiers those of the identifiers that only older exports have
 */
public record Study(
    @Nullable String id,
    @Nullable String title,
    @Nullable String site,
    @Nullable String country,
    ZoneId timezone,
    @Nullable String referenceDate,
    Map<String, List<String>> trialSummary,
    boolean consentAssumed,
    boolean keepEarlier,
    Map<String, String> consentFields,
    Set<String> identifiers,
    Set<String> notIdentifiers,
    Map<String, String> missingDataCodes,
    Map<String, List<Path>> files,
    Cohort cohort,
    FreeText freeText,
    VisitSchedule visits,
    boolean clinicalQualifiers,
    Map<String, String> dictionaries,
    Set<String> keepFreeText,
    Set<String> formerIdentifiers) {

  /** The keys whose values are files. */
  public static final List<String> FILE_KEYS =
      List.of("terminology", "meddra", "whodrug", "loincToLb");

  /** The settings of a run that has no study file. */
  public static final Study NONE =
      new Study(
          null,
          null,
          null,
          null,
          ZoneOffset.UTC,
          null,
          Map.of(),
          false,
          false,
          Map.of(),
          Set.of(),
          Set.of(),
          Map.of(),
          Map.of(),
          new Cohort(null, List.of(), null),
          FreeText.KEEP,
          VisitSchedule.NONE,
          false,
          Map.of(),
          Set.of(),
          Set.of());

  /** When free text leaves. */
  public enum FreeText {
    KEEP,
    /** Kept for the purpose core, and {@link #LISTED_ONLY} for any other. */
    CORE_ONLY,
    /** Withheld, but for what keepFreeText names. */
    LISTED_ONLY,
    /** Withheld, but for what keepFreeText or notIdentifiers names. */
    WITHHOLD;

    /** The value in a study file. */
    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * Who belongs to the study.
   *
   * @param conditions any of these, each as system|code, where a final * stands for any ending
   */
  public record Cohort(
      @Nullable Integer olderThan, List<String> conditions, @Nullable Integer minEncounters) {}

  /** The files that one of the {@link #FILE_KEYS} names. */
  public List<Path> files(String key) {
    return files.getOrDefault(key, List.of());
  }

  /** The version of a dictionary. Case, spaces and punctuation in its name do not count. */
  public @Nullable String dictionaryVersion(String name) {
    return dictionaries.entrySet().stream()
        .filter(entry -> isSameDictionary(entry.getKey(), name))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  /** Whether two names are spellings of one dictionary's. */
  public static boolean isSameDictionary(String one, String other) {
    return lettersOf(one).equalsIgnoreCase(lettersOf(other));
  }

  private static String lettersOf(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** These settings, with the missing-data codes that a project file added to them. */
  public Study withMissingDataCodes(Map<String, String> codes) {
    return with(id, codes, dictionaries, freeText);
  }

  /** These settings, with an id that the data gave where the study file has none. */
  public Study withDefaultId(String fallback) {
    return id != null ? this : with(fallback, missingDataCodes, dictionaries, freeText);
  }

  /**
   * These settings, with the data's versions of the dictionaries that the study file leaves out.
   */
  public Study withDefaultDictionaries(Map<String, String> fallback) {
    Map<String, String> versions = new LinkedHashMap<>(dictionaries);
    fallback.forEach(
        (name, version) -> {
          if (dictionaryVersion(name) == null) {
            versions.put(name, version);
          }
        });
    return with(id, missingDataCodes, versions, freeText);
  }

  /** These settings, with {@code freeText: core-only} decided for a run's purpose. */
  public Study forPurpose(Purpose purpose) {
    return freeText == FreeText.CORE_ONLY && purpose != Purpose.CORE
        ? with(id, missingDataCodes, dictionaries, FreeText.LISTED_ONLY)
        : this;
  }

  public boolean withholdFreeText() {
    return freeText == FreeText.LISTED_ONLY || freeText == FreeText.WITHHOLD;
  }

  /** The names of the free text that leaves even where free text is withheld. */
  public Set<String> freeTextExceptions() {
    return freeText == FreeText.WITHHOLD ? Sets.union(keepFreeText, notIdentifiers) : keepFreeText;
  }

  private Study with(
      @Nullable String newId,
      Map<String, String> codes,
      Map<String, String> versions,
      FreeText text) {
    return new Study(
        newId,
        title,
        site,
        country,
        timezone,
        referenceDate,
        trialSummary,
        consentAssumed,
        keepEarlier,
        consentFields,
        identifiers,
        notIdentifiers,
        codes,
        files,
        cohort,
        text,
        visits,
        clinicalQualifiers,
        versions,
        keepFreeText,
        formerIdentifiers);
  }
}

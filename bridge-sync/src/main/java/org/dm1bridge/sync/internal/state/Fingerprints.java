package org.dm1bridge.sync.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Funnels;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.PseudonymKey;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.sync.config.Job;
import org.jspecify.annotations.Nullable;

/** The hashes by which a job notices change. Stored state depends on each. */
public final class Fingerprints {
  private static final int VALUE_DIGITS = 16;

  /** Starts every hash of settings but those of release 1.0.0. */
  private static final String SETTINGS_PREFIX = "2:";

  private static final List<String> TABLES =
      List.of(
          "redcap",
          "cdisc",
          "fhir",
          "protocol",
          "terminology",
          "terminology/codes",
          "terminology/identifier-words",
          "terminology/labels");

  private Fingerprints() {}

  /** Keyed, since a value could be guessed from a plain hash, and different in every place. */
  public static String value(
      PseudonymKey key, String subject, String item, String part, @Nullable String value) {
    return value == null
        ? SyncMark.ABSENT
        : key.hash(String.join("\u001f", subject, item, part, value)).substring(0, VALUE_DIGITS);
  }

  /** A number whose sum over a set does not depend on the order. */
  public static long number(String text) {
    return Hashing.sha256().hashString(text, UTF_8).asLong();
  }

  /** A study id that no other source has, such as REDCAP-1A2B3C4D5E. */
  public static String studyId(String identity) {
    return (identity.substring(0, identity.indexOf(' '))
            + "-"
            + Hashing.sha256().hashString(identity, UTF_8).toString().substring(0, 10))
        .toUpperCase(Locale.ROOT);
  }

  /** The hash of a source's or target's definition, such as a dictionary. */
  public static String structure(String definition) {
    return Long.toHexString(number(definition));
  }

  /**
   * Every setting of a study, in a spelling that does not follow the names in the code. A setting
   * that is added goes at the end, and only where it is not at its default.
   */
  static String text(Study study) {
    Study.Cohort cohort = study.cohort();
    return "Study[id=%s, title=%s, site=%s, country=%s, timezone=%s, referenceDate=%s, "
            .formatted(
                study.id(),
                study.title(),
                study.site(),
                study.country(),
                study.timezone(),
                study.referenceDate())
        + "trialSummary=%s, consentAssumed=%s, keepEarlier=%s, consentFields=%s, "
            .formatted(
                study.trialSummary(),
                study.consentAssumed(),
                study.keepEarlier(),
                study.consentFields())
        + "identifiers=%s, notIdentifiers=%s, missingDataCodes=%s, files=%s, "
            .formatted(
                study.identifiers(),
                study.notIdentifiers(),
                study.missingDataCodes(),
                study.files())
        + "cohort=Cohort[olderThan=%s, conditions=%s, minEncounters=%s], "
            .formatted(cohort.olderThan(), cohort.conditions(), cohort.minEncounters())
        + "withholdFreeText=%s]".formatted(study.withholdFreeText())
        + (study.visits().equals(VisitSchedule.NONE) ? "" : text(study.visits()))
        + (study.clinicalQualifiers() ? ", qualifiers=clinical" : "")
        + (study.dictionaries().isEmpty() ? "" : ", dictionaries=" + study.dictionaries())
        + switch (study.freeText()) {
          case KEEP, WITHHOLD -> "";
          case CORE_ONLY, LISTED_ONLY -> ", freeText=" + study.freeText().code();
        }
        + (study.keepFreeText().isEmpty() ? "" : ", keepFreeText=" + study.keepFreeText())
        + (study.formerIdentifiers().isEmpty()
            ? ""
            : ", formerIdentifiers=" + study.formerIdentifiers());
  }

  private static String text(VisitSchedule schedule) {
    StringBuilder text = new StringBuilder(", visits=");
    for (VisitSchedule.Entry visit : schedule.entries()) {
      text.append(
          Arrays.asList(
              visit.event(),
              visit.name(),
              visit.number(),
              visit.unscheduled(),
              visit.day(),
              text(visit.window())));
    }
    return text
        + ", baselineVisit=%s, assignVisits=%s, visitWindow=%s"
            .formatted(schedule.baseline(), schedule.assignByDate(), text(schedule.window()));
  }

  private static String text(VisitSchedule.@Nullable Window window) {
    return window == null ? "" : window.before() + "/" + window.after();
  }

  /**
   * Covers the release, the job, the study, the mapping tables, the field map, and the structure of
   * both ends.
   */
  public static String settings(Job job, Run run, String structure) throws IOException {
    String release = String.valueOf(Fingerprints.class.getPackage().getImplementationVersion());
    String rules = job.deleteOnWithdrawal() + " " + job.firstDay();
    List<String> parts =
        List.of(
            release,
            job.purpose().code(),
            rules,
            job.to().describe(),
            text(run.study()),
            structure);
    Hasher hash = Hashing.sha256().newHasher().putString(String.join("\u001f", parts), UTF_8);
    List<Path> files = new ArrayList<>();
    Study.FILE_KEYS.forEach(key -> files.addAll(run.study().files(key)));
    for (String folder : TABLES) {
      for (String name : run.mappings().list(folder)) {
        hash.putString(name, UTF_8);
        files.add(Objects.requireNonNull(run.mappings().find(name)).path());
      }
    }
    Path own = run.mappings().overlay();
    if (own != null) {
      for (Path file : filesInSubfolders(own.resolve("cdisc"))) {
        hash.putString(own.relativize(file).toString(), UTF_8);
        files.add(file);
      }
    }
    for (Path file : files) {
      Files.copy(file, Funnels.asOutputStream(hash));
    }
    if (!run.fieldMap().isEmpty()) {
      hash.putString(FieldMapFiles.withoutNotes(run.fieldMap()), UTF_8);
    }
    return SETTINGS_PREFIX + hash.hash();
  }

  private static List<Path> filesInSubfolders(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(file -> Files.isRegularFile(file) && !folder.equals(file.getParent()))
          .filter(file -> !String.valueOf(file.getFileName()).matches("(\\.|~\\$).*"))
          .sorted()
          .toList();
    }
  }

  /** Whether release 1.0.0 made the last complete run, by the hash of settings that it stored. */
  public static boolean isOfFirstRelease(String settings) {
    return !settings.isEmpty() && !settings.startsWith(SETTINGS_PREFIX);
  }
}

package org.dm1bridge.app.service.setup;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.ConsentEntry;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.Treatment;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.Study.FreeText;

/** Compares what the engine keeps back under two versions of a project's files. */
final class PrivacyComparison {
  private static final String IGNORE = "ignore";

  /**
   * One version, as the engine reads it.
   *
   * @param survey without fields where there is neither a dictionary nor a REDCap export
   */
  record Version(Study study, FieldMap map, PrivacySurvey survey) {}

  private final Version before;
  private final Version after;
  private final Map<String, String> renamed;
  private final Map<String, PrivacySurvey.Entry> fieldsBefore;
  private final Map<String, PrivacySurvey.Entry> fieldsAfter;
  private final List<String> sentences = new ArrayList<>();

  private PrivacyComparison(Version before, Version after, Map<String, String> renamed) {
    this.before = before;
    this.after = after;
    this.renamed = renamed;
    fieldsBefore = byName(before.survey().fields(), PrivacySurvey.Entry::name);
    fieldsAfter = byName(after.survey().fields(), PrivacySurvey.Entry::name);
  }

  /** The releases. A renamed field is compared with the one that has taken its place. */
  static Releases of(Version before, Version after, Map<String, String> renamed) {
    PrivacyComparison comparison = new PrivacyComparison(before, after, renamed);
    comparison.compareIdentifiers();
    comparison.compareConsent();
    comparison.compareFreeText();
    return new Releases(List.copyOf(comparison.sentences));
  }

  private static <T> Map<String, T> byName(List<T> items, Function<T, String> name) {
    Map<String, T> named = new LinkedHashMap<>();
    items.forEach(item -> named.put(name.apply(item), item));
    return named;
  }

  private void compareIdentifiers() {
    Set<String> released = new LinkedHashSet<>();
    List<String> uncut = new ArrayList<>();
    for (PrivacySurvey.Entry field : fieldsBefore.values()) {
      PrivacySurvey.Entry later = fieldsAfter.get(field.name());
      boolean otherwise = later != null && later.treatment() != field.treatment();
      if (!field.reason().isEmpty() || (otherwise && field.treatment() == Treatment.FILE)) {
        released.add(field.name());
      } else if (otherwise
          && Set.of(Treatment.BIRTH_DATE, Treatment.AGE).contains(field.treatment())
          && !staysWithheld(field.name())) {
        uncut.add(field.name());
      }
    }
    // No survey has SDTM variables, or the fields of an export that is not at hand.
    Stream.concat(before.study().identifiers().stream(), rows(before, FieldTarget::keepsBack))
        .filter(name -> !fieldsBefore.containsKey(name))
        .sorted()
        .forEach(released::add);
    released.removeIf(this::staysWithheld);
    tell("Stops withholding %s.", released);
    tell("Lets the whole birth date or age out in %s.", uncut);

    // A later export's values may make an identifier of a field that is none today.
    Set<String> exempt = new TreeSet<>(after.study().notIdentifiers());
    exempt.removeAll(before.study().notIdentifiers());
    exempt.removeAll(released);
    exempt.removeIf(this::staysWithheld);
    tell("Exempts %s from the rules for identifiers.", exempt);
  }

  private boolean staysWithheld(String name) {
    String whole = StringUtils.substringBefore(name, "___");
    PrivacySurvey.Entry field = fieldsAfter.getOrDefault(name, fieldsAfter.get(whole));
    return field != null
        ? !field.reason().isEmpty() || field.treatment() == Treatment.FILE
        : after.study().identifiers().contains(name)
            || rows(after, FieldTarget::keepsBack).anyMatch(name::equals);
  }

  private static Stream<String> rows(Version version, Predicate<FieldTarget> wanted) {
    return version.map().rows().stream()
        .filter(row -> row.targets().stream().anyMatch(wanted))
        .map(FieldMapping::field);
  }

  private void compareConsent() {
    Map<String, ConsentEntry> entries = byName(after.survey().consent(), ConsentEntry::name);
    Set<String> stopped = new LinkedHashSet<>();
    Set<String> changed = new LinkedHashSet<>();
    for (ConsentEntry entry : before.survey().consent()) {
      if (entry.counts()) {
        ConsentEntry later = entries.get(renamed.getOrDefault(entry.name(), entry.name()));
        if (later == null || !later.counts()) {
          stopped.add(entry.name());
        } else if (permitsMore(entry, later)) {
          changed.add(entry.name());
        }
      }
    }
    if (fieldsBefore.isEmpty()) {
      compareDeclaredConsent(stopped, changed);
    }
    tell("Stops counting %s as consent or its end.", stopped);
    tell(
        "Reads the answers of %s otherwise, so subjects who were left out may be converted.",
        changed);
    if (stopped.isEmpty() && before.survey().recordsConsent() && !after.survey().recordsConsent()) {
      sentences.add("Converts subjects without asking for their consent.");
    }
    if (after.study().consentAssumed() && !before.study().consentAssumed()) {
      sentences.add("Converts subjects whose consent is blank (consent: assumed).");
    }
    if (after.study().keepEarlier() && !before.study().keepEarlier()) {
      sentences.add(
          "Lets out the earlier data of subjects who withdrew (afterWithdrawal: keep-earlier).");
    }
  }

  /** Without fields to survey, only what the files declare can be compared. */
  private void compareDeclaredConsent(Set<String> stopped, Set<String> changed) {
    Map<String, String> earlier = before.study().consentFields();
    Map<String, String> later = after.study().consentFields();
    for (String name : new TreeSet<>(Sets.union(earlier.keySet(), later.keySet()))) {
      String role = earlier.getOrDefault(name, "");
      String next = later.getOrDefault(name, IGNORE);
      if (!role.equals(IGNORE) && next.equals(IGNORE)) {
        stopped.add(name);
      } else if (!role.equals(IGNORE) && !role.isEmpty() && !role.equals(next)) {
        changed.add(name);
      }
    }
    rows(before, FieldTarget::isConsent)
        .forEach(
            name -> {
              FieldMapping row = Objects.requireNonNull(before.map().rowOf(name));
              FieldMapping next = after.map().rowOf(name);
              if (next == null || next.targets().stream().noneMatch(FieldTarget::isConsent)) {
                stopped.add(name);
              } else if (!next.targets().equals(row.targets())
                  || !next.choices().equals(row.choices())) {
                changed.add(name);
              }
            });
  }

  private static boolean permitsMore(ConsentEntry earlier, ConsentEntry later) {
    return !earlier.role().equals(later.role())
        || !earlier.purposes().equals(later.purposes())
        || earlier.answers().entrySet().stream()
            .anyMatch(
                answer ->
                    openness(later.answers().getOrDefault(answer.getKey(), "SILENT"))
                        > openness(answer.getValue()));
  }

  private static int openness(String stance) {
    return switch (stance) {
      case "GIVEN" -> 3;
      case "SILENT" -> 2;
      case "UNDECIDED" -> 1;
      default -> 0;
    };
  }

  private void compareFreeText() {
    Study earlier = before.study();
    Study later = after.study();
    if (earlier.freeText() == FreeText.KEEP) {
      return;
    }
    if (later.freeText() == FreeText.KEEP) {
      sentences.add("Lets all free text out for every purpose (freeText: keep).");
      return;
    }
    if (earlier.withholdFreeText() && !later.withholdFreeText()) {
      sentences.add("Lets all free text out for the study itself (freeText: core-only).");
    }
    Set<String> kept = new TreeSet<>(later.freeTextExceptions());
    List<String> placed = new ArrayList<>();
    for (PrivacySurvey.Entry field : fieldsBefore.values()) {
      PrivacySurvey.Entry next = fieldsAfter.get(field.name());
      boolean wasText =
          Set.of(Treatment.FREE_TEXT, Treatment.PLACED_TEXT).contains(field.treatment());
      if (next != null && wasText && next.treatment() == Treatment.TERM) {
        placed.add(field.name());
      }
    }
    kept.removeAll(earlier.freeTextExceptions());
    kept.removeIf(this::staysWithheld);
    placed.removeAll(earlier.freeTextExceptions());
    tell("Lets the free text of %s out for every purpose.", kept);
    tell("Maps the free text of %s as terms, which leave for every purpose.", placed);
  }

  private void tell(String sentence, Collection<String> names) {
    if (!names.isEmpty()) {
      sentences.add(sentence.formatted(String.join(", ", names)));
    }
  }
}

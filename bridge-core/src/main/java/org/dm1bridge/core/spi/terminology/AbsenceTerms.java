package org.dm1bridge.core.spi.terminology;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.TextFolding;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * The codes and words of terminology/absence.csv, which say that there is nothing or that nothing
 * is known, as "No known allergies" does. Thread-safe.
 */
public final class AbsenceTerms {
  private static final String ANY = "*";
  private static final CharMatcher BETWEEN_WORDS =
      CharMatcher.forPredicate(Character::isLetterOrDigit).negate();

  /** What a text says: nothing of absence, a bare "none", or the absence of something named. */
  private enum Wording {
    OTHER,
    BARE,
    NEGATION
  }

  /** A phrase with a star in it. Both parts have a space at each end, or are one space. */
  private record Phrase(String start, String end) {}

  /** By system and code: true if it states absence, false if it only says that no code fits. */
  private final Map<String, Map<String, Boolean>> codes = new HashMap<>();

  private final Set<String> bare = new HashSet<>();
  private final List<Phrase> negations = new ArrayList<>();
  private final List<String> exceptions = new ArrayList<>();
  private final Set<String> ontologies = new HashSet<>();
  private final Memoizer<String, Wording> wordings = new Memoizer<>(this::classify);

  AbsenceTerms(List<TableRow> rows, CodeSystems systems) {
    systems.all().stream()
        .filter(system -> !system.prefixes().isEmpty())
        .forEach(system -> ontologies.add(system.url()));
    for (TableRow row : rows) {
      String meaning = row.get("meaning");
      boolean coded = !row.get("code").isEmpty();
      if (!meaning.equals("absent") && !meaning.equals(coded ? "no-code" : "present")) {
        throw row.mistake("meaning", "write absent, or no-code for a code, or present for words.");
      }
      if (coded) {
        codes
            .computeIfAbsent(systems.urlIn(row, "system"), system -> new HashMap<>())
            .putIfAbsent(row.get("code"), meaning.equals("absent"));
      }
      for (String phrase : Splitter.on('|').omitEmptyStrings().split(row.get("words"))) {
        int star = phrase.indexOf(ANY);
        if (meaning.equals("present")) {
          exceptions.add(spaced(phrase));
        } else if (star < 0) {
          bare.add(spaced(phrase));
        } else {
          negations.add(
              new Phrase(spaced(phrase.substring(0, star)), spaced(phrase.substring(star + 1))));
        }
      }
    }
  }

  /**
   * Whether a concept states an absence. A listed code does, and so does a negation in words. A
   * bare word such as "unknown", or a null flavour, does only where nothing names a real thing.
   */
  public boolean isStatedBy(CodeableConcept concept) {
    boolean named = false;
    boolean coded = false;
    boolean nullFlavour = false;
    boolean bareLabel = false;
    for (Coding coding : concept.hasCoding() ? concept.getCoding() : List.<Coding>of()) {
      Boolean listed = listed(coding);
      Wording label = listed == null ? wordingOf(coding.getDisplay()) : Wording.OTHER;
      if (Boolean.TRUE.equals(listed) || label == Wording.NEGATION) {
        return true;
      }
      nullFlavour |= listed != null;
      bareLabel |= label == Wording.BARE;
      if (listed == null && label == Wording.OTHER && Fhir.find(coding, Fhir.DERIVED) == null) {
        named = true;
        coded |= coding.getDisplay() != null || ontologies.contains(coding.getSystem());
      }
    }
    String text = concept.getText();
    if (text == null) {
      return !named && (nullFlavour || bareLabel);
    }
    Wording wording = wordingOf(text);
    return wording == Wording.NEGATION || (wording == Wording.BARE && !coded);
  }

  /** Whether a coding is a null flavour or the like, which names nothing. */
  public boolean namesNothing(Coding coding) {
    return Boolean.FALSE.equals(listed(coding));
  }

  private @Nullable Boolean listed(Coding coding) {
    Map<String, Boolean> ofSystem = codes.get(coding.getSystem());
    return ofSystem == null ? null : ofSystem.getOrDefault(coding.getCode(), ofSystem.get(ANY));
  }

  private Wording wordingOf(@Nullable String text) {
    return text == null ? Wording.OTHER : wordings.get(text);
  }

  private Wording classify(String text) {
    // SNOMED CT ends a term with its kind, as in "None (qualifier value)".
    int bracket = text.endsWith(")") ? text.lastIndexOf('(') : -1;
    String words = spaced(bracket > 0 ? text.substring(0, bracket) : text);
    if (bare.contains(words)) {
      return Wording.BARE;
    }
    boolean negated =
        negations.stream()
            .anyMatch(phrase -> words.startsWith(phrase.start()) && words.endsWith(phrase.end()));
    // A second clause, as in "Chest pain, infarction ruled out", may name what is there.
    boolean oneClause = text.indexOf(';') < 0 && !text.contains(", ") && !text.contains(". ");
    return negated && oneClause && exceptions.stream().noneMatch(spaced(text)::contains)
        ? Wording.NEGATION
        : Wording.OTHER;
  }

  /** The folded words, with one space around each. */
  private static String spaced(String text) {
    return BETWEEN_WORDS.collapseFrom(" " + TextFolding.fold(text) + " ", ' ');
  }
}

package org.dm1bridge.core.spi.terminology;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.AbsenceWording.Kind;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * The codes and words of terminology/absence.csv, which say that there is nothing or that nothing
 * is known, as "No known allergies" does. Thread-safe.
 */
public final class AbsenceTerms {
  private static final String ANY = "*";

  /** By system and code: true if it states absence, false if it only says that no code fits. */
  private final Map<String, Map<String, Boolean>> codes = new HashMap<>();

  private final Map<String, String> diagnosisLabels = new HashMap<>();
  private final Set<String> ontologies = new HashSet<>();
  private final AbsenceWording wording = new AbsenceWording();

  AbsenceTerms(MappingFiles files, CodeSystems systems) {
    systems.all().stream()
        .filter(system -> !system.prefixes().isEmpty())
        .forEach(system -> ontologies.add(system.url()));
    for (TableRow row : files.rows("terminology/absence.csv")) {
      String meaning = row.get("meaning");
      if (!row.get("code").isEmpty()) {
        if (!meaning.equals("absent") && !meaning.equals("no-code")) {
          throw row.mistake("meaning", "write absent or no-code for a code.");
        }
        codes
            .computeIfAbsent(systems.urlIn(row, "system"), system -> new HashMap<>())
            .putIfAbsent(row.get("code"), meaning.equals("absent"));
      }
      for (String phrase : Splitter.on('|').omitEmptyStrings().split(row.get("words"))) {
        if (!wording.add(meaning, phrase)) {
          throw row.mistake(
              "meaning", "write absent, present, more, aside, negation or term for words.");
        }
      }
    }
    for (TableRow row : files.rows("fhir/diagnosis.csv")) {
      diagnosisLabels.put(systems.urlIn(row, "system") + "#" + row.get("code"), row.get("label"));
    }
  }

  /**
   * Whether a concept states an absence, and nothing more. A listed code does, unless the text
   * makes an exception. Words or a null flavour do only where no coding names a real thing.
   */
  public boolean isStatedBy(CodeableConcept concept) {
    Kind text = wording.of(concept.getText());
    boolean named = false;
    boolean coded = false;
    boolean nothing = false;
    boolean absentLabel = false;
    for (Coding coding : codingsOf(concept)) {
      Boolean listed = listed(coding);
      if (Boolean.TRUE.equals(listed)) {
        return text != Kind.EXCEPTION;
      }
      Kind label = listed == null ? wording.of(coding.getDisplay()) : Kind.BARE;
      nothing |= label == Kind.BARE;
      absentLabel |= label == Kind.ABSENCE;
      if (label != Kind.BARE && label != Kind.ABSENCE && Fhir.find(coding, Fhir.DERIVED) == null) {
        named = true;
        coded |= namesSomething(coding);
      }
    }
    return concept.getText() == null
        ? (!named && nothing) || (!coded && absentLabel)
        : !coded && (text == Kind.ABSENCE || text == Kind.BARE);
  }

  /**
   * Whether a concept's words negate something although it is no statement of absence, so that only
   * a reader can tell what is there. Beside a code, the negation has to come first.
   */
  public boolean isInDoubt(CodeableConcept concept) {
    Kind text = wording.of(concept.getText());
    boolean negated = text != Kind.PLAIN && text != Kind.HOLDS_NEGATION;
    boolean coded = false;
    for (Coding coding : codingsOf(concept)) {
      if (listed(coding) == null) {
        Kind label = wording.of(coding.getDisplay());
        negated |= label != Kind.PLAIN && label != Kind.HOLDS_NEGATION && label != Kind.BARE;
        coded |= namesSomething(coding);
      }
    }
    return (negated || (text == Kind.HOLDS_NEGATION && !coded)) && !isStatedBy(concept);
  }

  /**
   * Whether a concept's text denies the very thing that its codings name. Where no label says what
   * they name, a text that only states an absence is taken to be about them.
   */
  public boolean deniesItsCode(CodeableConcept concept) {
    String text = concept.getText();
    if (text == null || wording.of(text) != Kind.ABSENCE) {
      return false;
    }
    List<String> labels = new ArrayList<>();
    for (Coding coding : codingsOf(concept)) {
      if (coding.getDisplay() != null) {
        labels.add(coding.getDisplay());
      }
      if (diagnosisLabels.containsKey(coding.getSystem() + "#" + coding.getCode())) {
        labels.addAll(diagnosisLabels.values());
      }
    }
    return labels.isEmpty() || labels.stream().anyMatch(label -> wording.denies(text, label));
  }

  /** Whether a coding is a null flavour or the like, which names nothing. */
  public boolean namesNothing(Coding coding) {
    return Boolean.FALSE.equals(listed(coding));
  }

  /** A local code without a label may be the code of the absence itself. */
  private boolean namesSomething(Coding coding) {
    return coding.getDisplay() != null || ontologies.contains(coding.getSystem());
  }

  private static List<Coding> codingsOf(CodeableConcept concept) {
    return concept.hasCoding() ? concept.getCoding() : List.of();
  }

  private @Nullable Boolean listed(Coding coding) {
    Map<String, Boolean> ofSystem = codes.get(coding.getSystem());
    return ofSystem == null ? null : ofSystem.getOrDefault(coding.getCode(), ofSystem.get(ANY));
  }
}

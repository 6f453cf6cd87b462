package org.dm1bridge.core.spi.terminology;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * Something that a concept may say by a code or in words, such as "supine". The rows of
 * terminology/cues.csv with its name define it. Thread-safe.
 */
public final class Cue {
  private static final Splitter BARS = Splitter.on('|').omitEmptyStrings();

  private record Code(String system, String code, boolean isPrefix) {
    boolean matches(Coding coding) {
      String given = coding.getCode();
      return given != null
          && (isPrefix ? given.startsWith(code) : given.equals(code))
          && system.equals(coding.getSystem());
    }
  }

  private final List<Code> codes = new ArrayList<>();
  private final List<Phrase> phrases = new ArrayList<>();
  private final List<Phrase> exceptions = new ArrayList<>();
  private final Memoizer<String, Boolean> texts = new Memoizer<>(this::read);

  Cue(List<TableRow> rows, CodeSystems systems) {
    for (TableRow row : rows) {
      for (String code : BARS.split(row.get("codes"))) {
        codes.add(
            new Code(systems.urlIn(row, "system"), code.replace("*", ""), code.endsWith("*")));
      }
      BARS.split(row.get("words")).forEach(words -> phrases.add(Phrase.of(words)));
      BARS.split(row.get("unless")).forEach(words -> exceptions.add(Phrase.of(words)));
    }
  }

  /** Whether the concept has one of the codes, or the words in its text or a label. */
  public boolean isIn(CodeableConcept concept) {
    for (Coding coding : concept.hasCoding() ? concept.getCoding() : List.<Coding>of()) {
      for (Code code : codes) {
        if (code.matches(coding)) {
          return true;
        }
      }
      if (isIn(coding.getDisplay())) {
        return true;
      }
    }
    return isIn(concept.getText());
  }

  private boolean isIn(@Nullable String text) {
    return text != null && texts.get(text);
  }

  private boolean read(String text) {
    String words = Phrase.spaced(text);
    return phrases.stream().anyMatch(phrase -> phrase.isIn(words))
        && exceptions.stream().noneMatch(phrase -> phrase.isIn(words));
  }
}

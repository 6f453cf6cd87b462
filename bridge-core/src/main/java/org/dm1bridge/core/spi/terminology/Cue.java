package org.dm1bridge.core.spi.terminology;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.TextFolding;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * Something that a concept may say by a code or in words, such as "supine". The rows of
 * terminology/cues.csv with its name define it. Thread-safe.
 */
public final class Cue {
  private static final Splitter BARS = Splitter.on('|').omitEmptyStrings();

  private static final CharMatcher MARKS = CharMatcher.anyOf(":?.(");
  private static final CharMatcher CLAUSE_ENDS = CharMatcher.anyOf(",;");

  /** The terms and spaces that a SNOMED CT expression may have between its codes. */
  private static final Pattern TERMS = Pattern.compile("\\|[^|]*+\\||\\s");

  /**
   * A code, its start, or a part of an expression. A weak one yields to a {@link #rivals rival}.
   */
  private record Code(String system, String code, boolean isPrefix, boolean isPart, boolean weak) {
    static Code of(String system, String written, boolean weak) {
      boolean isPart = written.length() > 1 && written.startsWith("*");
      return new Code(system, written.replace("*", ""), written.endsWith("*"), isPart, weak);
    }

    boolean matches(Coding coding) {
      String given = coding.getCode();
      if (given == null || !system.equals(coding.getSystem())) {
        return false;
      }
      if (isPart) {
        return given.length() >= code.length()
            && TERMS.matcher(given).replaceAll("").contains(code);
      }
      return isPrefix ? given.startsWith(code) : given.equals(code);
    }
  }

  /** Words whose punctuation counts, such as "FH:" at the start or "?" at the end. */
  private record Marked(String start, String end) {
    boolean isIn(String text) {
      // A mark at the end of a later clause is about that clause alone.
      return text.startsWith(start)
          && text.endsWith(end)
          && (end.isEmpty() || CLAUSE_ENDS.matchesNoneOf(text));
    }
  }

  private record Wording(List<Phrase> phrases, List<Marked> marked) {
    Wording() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    void add(String written) {
      int star = written.indexOf('*');
      if (star >= 0 && MARKS.matchesAnyOf(written)) {
        marked.add(
            new Marked(plain(written.substring(0, star)), plain(written.substring(star + 1))));
      } else {
        phrases.add(Phrase.of(written));
      }
    }

    boolean isIn(String text) {
      String words = Phrase.spaced(text);
      String plain = plain(text);
      return phrases.stream().anyMatch(phrase -> phrase.isIn(words))
          || marked.stream().anyMatch(mark -> mark.isIn(plain));
    }

    private static String plain(String text) {
      return TextFolding.fold(text).strip();
    }
  }

  private final List<Code> codes = new ArrayList<>();

  /** The codes of the cues that the column {@code yields} names. */
  private final List<Code> rivals = new ArrayList<>();

  private final Wording phrases = new Wording();
  private final Wording exceptions = new Wording();
  private final Memoizer<String, Boolean> texts = new Memoizer<>(this::read);

  Cue(List<TableRow> rows, List<TableRow> all, CodeSystems systems) {
    Set<String> yieldsTo = new HashSet<>();
    for (TableRow row : rows) {
      String rival = row.get("yields");
      if (!rival.isEmpty()
          && yieldsTo.add(rival)
          && all.stream().noneMatch(other -> other.get("cue").equals(rival))) {
        throw row.mistake("yields", "write the name of a cue of this table.");
      }
      addCodes(codes, row, systems);
      BARS.split(row.get("words")).forEach(phrases::add);
      BARS.split(row.get("unless")).forEach(exceptions::add);
    }
    all.stream()
        .filter(row -> yieldsTo.contains(row.get("cue")))
        .forEach(row -> addCodes(rivals, row, systems));
  }

  private static void addCodes(List<Code> codes, TableRow row, CodeSystems systems) {
    for (String code : BARS.split(row.get("codes"))) {
      codes.add(Code.of(systems.urlIn(row, "system"), code, !row.get("yields").isEmpty()));
    }
  }

  /** Whether the concept has one of the codes, or the words in its text or a label. */
  public boolean isIn(CodeableConcept concept) {
    List<Coding> codings = concept.hasCoding() ? concept.getCoding() : List.of();
    for (Coding coding : codings) {
      Code listed = matching(codes, coding);
      if (listed == null
          ? isIn(coding.getDisplay())
          : !listed.weak() || codings.stream().allMatch(one -> matching(rivals, one) == null)) {
        return true;
      }
    }
    return isIn(concept.getText());
  }

  private static @Nullable Code matching(List<Code> codes, Coding coding) {
    for (Code code : codes) {
      if (code.matches(coding)) {
        return code;
      }
    }
    return null;
  }

  private boolean isIn(@Nullable String text) {
    return text != null && texts.get(text);
  }

  private boolean read(String text) {
    return phrases.isIn(text) && !exceptions.isIn(text);
  }
}

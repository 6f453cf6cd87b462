package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Turns a choice's label, in any language of the tables, into a controlled term. Thread-safe. */
public final class ChoiceTerms {
  private static final Set<String> CARRIED = Set.copyOf(Codelists.ids());
  private static final Pattern NUMBERING = Pattern.compile("^\\(?\\d{1,3} ?[-=.:)] ?(?=\\p{L})");
  private static final Pattern PARTS = Pattern.compile("[/,;:()=]| - ");

  /** Cues by which the rest of a label may change what its first part says. */
  private static final Set<String> QUALIFYING = Set.of("with", "not", "and");

  /** Cues by which a choice says how much, when or of what kind, and so says yes. */
  private static final Set<String> DEGREES =
      Set.of("degree", "now", "past", "daily", "taking", "grade", "portion", "ongoing", "end");

  private final Lexicon lexicon;
  private final Map<String, Map<String, String>> lists = new HashMap<>();

  public ChoiceTerms(MappingFiles files) {
    this(files, Lexicon.of(files));
  }

  public ChoiceTerms(MappingFiles files, Lexicon lexicon) {
    this.lexicon = lexicon;
    for (TableRow row : DraftTables.rows(files, "choices")) {
      Map<String, String> list = lists.computeIfAbsent(row.get("list"), id -> new HashMap<>());
      for (String name : DraftTables.phrases(row, "names")) {
        list.putIfAbsent(lexicon.keyOf(name), row.get("term"));
      }
      for (String other : DraftTables.words(row, "like")) {
        borrow(files, other, list, row.get("term"));
      }
      list.remove("");
    }
  }

  /** Gives a term the names of another list's term, which is written as in {@code NY.U}. */
  private void borrow(MappingFiles files, String other, Map<String, String> list, String term) {
    for (TableRow row : DraftTables.rows(files, "choices")) {
      if (other.equals(row.get("list") + "." + row.get("term"))) {
        DraftTables.phrases(row, "names")
            .forEach(name -> list.putIfAbsent(lexicon.keyOf(name), term));
      }
    }
  }

  /**
   * The term that a label stands for, or null if there is none or there is doubt. A caller with
   * many values should keep the answers.
   *
   * @param list a CDISC codelist such as SEX, or another list of {@code choices.csv}, whose term
   *     may be "" for a choice that says nothing
   */
  public @Nullable String termOf(String list, String label) {
    String text = NUMBERING.matcher(label.strip()).replaceFirst("");
    String whole = exactly(list, text);
    if (whole != null || list.equals("UNIT")) {
      return whole;
    }
    String[] parts = PARTS.split(text, -1);
    String term = parts.length > 1 ? exactly(list, parts[0].strip()) : null;
    for (int i = 1; term != null && i < parts.length; i++) {
      String other = exactly(list, parts[i].strip());
      if (other == null ? !list.equals("NY") && qualifies(parts[i]) : !other.equals(term)) {
        return null;
      }
    }
    return term;
  }

  /** Y, N or U for a choice such as "Never", "Type 2" or "Occasionally", or null in doubt. */
  public @Nullable String occurrenceOf(String label) {
    String term = termOf("EVER", label);
    term = term != null ? term : termOf("NY", label);
    if (term != null) {
      return term;
    }
    Reading said = lexicon.read(label);
    boolean denied =
        said.phrases().stream().limit(2).anyMatch(phrase -> phrase.is("not"))
            && !said.phrases().get(0).is("degree");
    boolean affirmed =
        !said.topics().isEmpty()
            || said.phrases().stream().anyMatch(phrase -> phrase.isAny(DEGREES));
    return affirmed && !denied && !said.has("doubt") && !said.has("relative") ? "Y" : null;
  }

  private boolean qualifies(String text) {
    return lexicon.read(text).phrases().stream().anyMatch(phrase -> phrase.isAny(QUALIFYING));
  }

  private @Nullable String exactly(String list, String text) {
    Codelist codelist = CARRIED.contains(list) ? Codelists.get(list) : null;
    if (codelist != null && codelist.term(text) != null) {
      return text;
    }
    String listed = lists.getOrDefault(list, Map.of()).get(lexicon.keyOf(text));
    // Case changes a unit's meaning: G/L is a count and g/L a mass.
    if (listed != null || codelist == null || list.equals("UNIT")) {
      return listed;
    }
    Codelist.Term term = codelist.match(text);
    return term == null ? null : term.value();
  }
}

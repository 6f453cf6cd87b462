package org.dm1bridge.cdisc.internal.standard;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** One codelist of CDISC's controlled terminology. */
public final class Codelist {
  /** A term, with its NCI C-code and its submission value. */
  public record Term(String code, String value) {}

  private final TableRow header;
  private final List<Term> terms = new ArrayList<>();
  private final Map<String, Term> byValue = new HashMap<>();
  private final Map<String, Term> byCode = new HashMap<>();
  private final Map<String, Set<Term>> bySpelling = new HashMap<>();

  /** A codelist of rows that hold its name, a term's code, its value and its synonyms. */
  Codelist(TableRow header, List<List<String>> rows) {
    this.header = header;
    for (List<String> row : rows) {
      Term term = new Term(row.get(1), row.get(2));
      terms.add(term);
      byValue.put(term.value(), term);
      byCode.putIfAbsent(term.code(), term);
      for (String spelling : (row.get(2) + ";" + row.get(3)).split(";", -1)) {
        bySpelling
            .computeIfAbsent(spelling.toUpperCase(Locale.ROOT), key -> new HashSet<>(2))
            .add(term);
      }
    }
    bySpelling.remove("");
  }

  /** Its short name, such as {@code LBTESTCD}. */
  public String id() {
    return header.get("codelist");
  }

  /** Its NCI C-code. */
  public String code() {
    return header.get("code");
  }

  public String name() {
    return header.get("name");
  }

  /** Whether a sponsor may add terms. */
  public boolean extensible() {
    return header.get("extensible").equals("Yes");
  }

  public List<Term> terms() {
    return Collections.unmodifiableList(terms);
  }

  /** The term with exactly this submission value, or null. */
  public @Nullable Term term(String value) {
    return byValue.get(value);
  }

  /** The term with this C-code, or null. */
  public @Nullable Term termWithCode(String code) {
    return byCode.get(code);
  }

  /**
   * The term with this submission value, else the only one whose value or synonym matches when case
   * is ignored, else null. Use {@link #term} for units, where case changes the meaning.
   */
  public @Nullable Term match(String text) {
    Set<Term> found = bySpelling.getOrDefault(text.toUpperCase(Locale.ROOT), Set.of());
    Term exact = byValue.get(text);
    return exact != null || found.size() != 1 ? exact : found.iterator().next();
  }

  /** In a list of test or parameter codes, the list of their names; else null. */
  public @Nullable Codelist names() {
    return Codelists.find(header.get("names"));
  }

  /** In a list of test or parameter codes, the name that goes with one; else null. */
  public @Nullable String nameOf(String testCode) {
    Codelist names = names();
    Term term = term(testCode);
    Term name = names == null || term == null ? null : names.termWithCode(term.code());
    return name == null ? null : name.value();
  }
}

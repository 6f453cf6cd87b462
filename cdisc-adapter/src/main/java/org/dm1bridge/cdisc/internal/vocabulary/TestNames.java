package org.dm1bridge.cdisc.internal.vocabulary;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** Turns a test's name, in any language of the tables, into its CDISC test code. Thread-safe. */
public final class TestNames {
  /** Cues that do not make a test another one. */
  private static final Set<String> HARMLESS = Set.of("result", "blood", "count");

  /** Stands for a synonym that several tests have. */
  private static final String SHARED = "";

  private final MappingFiles files;
  private final Lexicon lexicon;
  private final Map<String, Map<String, String>> published = new ConcurrentHashMap<>();

  public TestNames(MappingFiles files) {
    this(files, Lexicon.of(files));
  }

  public TestNames(MappingFiles files, Lexicon lexicon) {
    this.files = files;
    this.lexicon = lexicon;
  }

  /**
   * The code of the test that the whole text names, or null. "Serum sodium", "Natrium" and "SODIUM"
   * name one, and "Urine sodium" does not, since the code would lose the specimen. A caller with
   * many values should keep the answers.
   */
  public @Nullable String codeOf(String domain, String text) {
    Codelist codes = codelistOf(domain);
    if (codes != null && codes.term(text) != null) {
      return text;
    }
    Codelist names = codes == null ? null : codes.names();
    Codelist.Term name = names == null ? null : names.term(text);
    Codelist.Term named = codes == null || name == null ? null : codes.termWithCode(name.code());
    if (named != null) {
      return named.value();
    }
    // A share, as in "Neutrophils %", is another test than the count.
    String code = text.contains("%") ? null : listedCodeOf(domain, text);
    code = code != null || text.contains("%") ? code : publishedCodeOf(domain, text);
    String capitals = text.strip().toUpperCase(Locale.ROOT);
    return code == null && codes != null && codes.term(capitals) != null ? capitals : code;
  }

  private @Nullable String listedCodeOf(String domain, String text) {
    List<String> codes =
        lexicon.read(text).phrases().stream()
            .filter(phrase -> phrase.topicIn(domain) != null || !phrase.isAny(HARMLESS))
            .map(phrase -> phrase.topicIn(domain))
            .map(test -> test == null ? "" : test.name())
            .distinct()
            .toList();
    return codes.size() == 1 && !codes.get(0).isEmpty() ? codes.get(0) : null;
  }

  /** The code of the one test that has this text as its name or synonym at CDISC or LOINC. */
  public @Nullable String publishedCodeOf(String domain, String text) {
    String code = published.computeIfAbsent(domain, this::index).get(lexicon.keyOf(text));
    return SHARED.equals(code) ? null : code;
  }

  private Map<String, String> index(String domain) {
    Map<String, String> names = new HashMap<>();
    Codelist codes = codelistOf(domain);
    if (codes != null) {
      for (Codelist.Term term : codes.terms()) {
        add(names, String.valueOf(codes.nameOf(term.value())), term.value());
      }
    }
    Map<String, String> synonyms = new HashMap<>();
    for (TableRow row : DraftTables.rows(files, "test-synonyms")) {
      if (row.get("domain").equals(domain)) {
        DraftTables.phrases(row, "names").forEach(name -> add(synonyms, name, row.get("testcd")));
      }
    }
    synonyms.putAll(names);
    synonyms.remove("");
    return synonyms;
  }

  private void add(Map<String, String> index, String name, String code) {
    index.merge(lexicon.keyOf(name), code, (one, other) -> one.equals(other) ? one : SHARED);
  }

  /** Whether CDISC's list of the domain's test codes has this one. */
  public static boolean isCode(String domain, String code) {
    Codelist codes = codelistOf(domain);
    return codes != null && codes.term(code) != null;
  }

  private static @Nullable Codelist codelistOf(String domain) {
    String id = domain + "TESTCD";
    return Codelists.ids().contains(id) ? Codelists.get(id) : null;
  }
}

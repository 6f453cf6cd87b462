package org.dm1bridge.core.internal.privacy.search;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.hub.KnownIdentifiers;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.TextFolding;

/** Searches text for the names, addresses, numbers and birth dates of a subject. Thread-safe. */
public final class IdentifierSearch {
  private static final int LONGEST_REMEMBERED = 120;

  private final NameRules rules;
  private final DateSearch dates;
  private final ContactPatterns contacts;

  /** Labels and codes are the same for many subjects. */
  private final Memoizer<String, Boolean> shortContacts;

  public IdentifierSearch(MappingFiles files) {
    rules = new NameRules(files);
    dates = new DateSearch(files);
    contacts = new ContactPatterns(files);
    shortContacts = new Memoizer<>(contacts::occurIn);
  }

  /** Whether a folded word is a title, a particle or a placeholder, which names nobody. */
  public boolean namesNobody(String word) {
    return rules.ignored.contains(word);
  }

  /** Whether fhir/name-words.csv gives a folded word a role such as title or unit. */
  public boolean hasRole(String word, String role) {
    return rules.context.getOrDefault(role, Set.of()).contains(word);
  }

  /** Tests whether a text holds one of these identifiers, or anybody's e-mail address or number. */
  public Predicate<String> searchFor(KnownIdentifiers known) {
    Predicate<String> alone = searchWithin(known);
    return text -> {
      Set<String> wholes = known.wholesOf(text);
      return alone.test(text) || (!wholes.isEmpty() && wholes.stream().anyMatch(alone));
    };
  }

  private Predicate<String> searchWithin(KnownIdentifiers known) {
    NameSearch names = new NameSearch(rules);
    UnspacedNameSearch unspaced = new UnspacedNameSearch(rules);
    PhraseSearch phrases = new PhraseSearch();
    for (String written : known.names()) {
      String name = TextFolding.plain(written);
      if (!rules.ignored.contains(TextFolding.fold(name))) {
        names.add(name);
        unspaced.add(name);
        if (name.chars().anyMatch(c -> Character.isDigit(c) || c == '.')) {
          phrases.add(name);
        }
      }
    }
    for (String text : known.texts()) {
      if (!rules.ignored.contains(TextFolding.fold(text))) {
        phrases.add(TextFolding.plain(text));
        if (text.indexOf(' ') > 0) {
          rules.streetsIn(TextFolding.fold(text)).forEach(phrases::add);
        }
      }
    }
    List<LocalDate> births = List.copyOf(known.birthDates());
    return text -> {
      String plain = TextFolding.plain(text);
      if (names.occursIn(plain)
          || unspaced.occursIn(plain)
          || (plain.length() <= LONGEST_REMEMBERED
              ? shortContacts.get(plain)
              : contacts.occurIn(plain))) {
        return true;
      }
      String folded = TextFolding.fold(plain);
      for (LocalDate birth : births) {
        if (dates.occursIn(folded, birth)) {
          return true;
        }
      }
      return phrases.occursIn(folded);
    };
  }
}

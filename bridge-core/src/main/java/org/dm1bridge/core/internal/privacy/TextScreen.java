package org.dm1bridge.core.internal.privacy;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.dm1bridge.core.internal.hub.Secrets;
import org.dm1bridge.core.internal.table.MappingFiles;
import org.dm1bridge.core.internal.text.Folding;
import org.dm1bridge.core.internal.text.Memo;

/** The search of text for what identifies a subject, with its tables compiled. Thread-safe. */
final class TextScreen {
  private static final int LONGEST_REMEMBERED = 120;

  private final NameRules rules;
  private final DateSearch dates;
  private final ContactPatterns contacts;

  /** Labels and codes are the same for many subjects. */
  private final Memo<String, Boolean> shortContacts;

  TextScreen(MappingFiles files) {
    rules = new NameRules(files);
    dates = new DateSearch(files);
    contacts = new ContactPatterns(files);
    shortContacts = new Memo<>(contacts::occurIn);
  }

  /** Tests whether a text holds one of these secrets, or anybody's e-mail address or number. */
  Predicate<String> searchFor(Secrets secrets) {
    NameSearch names = new NameSearch(rules);
    UnspacedNameSearch unspaced = new UnspacedNameSearch(rules);
    PhraseSearch phrases = new PhraseSearch();
    for (String written : secrets.names()) {
      String name = Folding.plain(written);
      if (!rules.nobody.contains(Folding.fold(name))) {
        names.add(name);
        unspaced.add(name);
        if (name.chars().anyMatch(c -> Character.isDigit(c) || c == '.')) {
          phrases.add(name);
        }
      }
    }
    for (String text : secrets.texts()) {
      if (!rules.nobody.contains(Folding.fold(text))) {
        phrases.add(Folding.plain(text));
        if (text.indexOf(' ') > 0) {
          rules.streetsIn(Folding.fold(text)).forEach(phrases::add);
        }
      }
    }
    List<LocalDate> births = List.copyOf(secrets.birthDates());
    return text -> {
      String plain = Folding.plain(text);
      if (names.occursIn(plain)
          || unspaced.occursIn(plain)
          || (plain.length() <= LONGEST_REMEMBERED
              ? shortContacts.get(plain)
              : contacts.occurIn(plain))) {
        return true;
      }
      String folded = Folding.fold(plain);
      for (LocalDate birth : births) {
        if (dates.occursIn(folded, birth)) {
          return true;
        }
      }
      return phrases.occursIn(folded);
    };
  }
}

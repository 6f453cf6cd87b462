package org.dm1bridge.cdisc.internal.cdash;

import java.util.Locale;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;

/** Controlled terms as people write them: in any case, and by their usual words. */
public final class CollectedTerms {
  private CollectedTerms() {}

  /** The submission value that a variable's text stands for, else the text. */
  public static String term(Column column, String text) {
    if (text.isEmpty() || column.codelists().isEmpty()) {
      return text;
    }
    for (Codelist list : Codelists.of(column)) {
      // Case can change a unit's meaning.
      if (list.term(text) != null || list.id().contains("UNIT") || list.id().endsWith("RESU")) {
        return text;
      }
      if (list.id().equals("NY")) {
        return yesOrNo(text);
      }
      Codelist.Term term = list.match(text.strip());
      // In an open list, a synonym may be the sponsor's own term.
      if (term != null && (!list.extensible() || term.value().equalsIgnoreCase(text.strip()))) {
        return term.value();
      }
    }
    return column.name().equals("DSDECOD") ? text.toUpperCase(Locale.ROOT) : text;
  }

  /** Y, N, U or NA, else the text. Digits stay, since forms number their answers either way. */
  public static String yesOrNo(String text) {
    Codelist.Term term = Codelists.get("NY").match(text.strip());
    return term != null
        ? term.value()
        : text.equalsIgnoreCase("true") ? "Y" : text.equalsIgnoreCase("false") ? "N" : text;
  }
}

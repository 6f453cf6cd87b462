package org.dm1bridge.core.tabular.path;

import java.util.Locale;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.terminology.AbsenceTerms;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;

/** {@code isUnnamed()}: a concept has only null flavours, or a word such as "unknown". */
final class UnnamedPredicate implements Predicate<Base> {
  private final AbsenceTerms terms;
  private final CodeList words;

  UnnamedPredicate(Terminology terminology) {
    terms = terminology.absence();
    words = terminology.list("unknown-words");
  }

  @Override
  public boolean test(Base element) {
    if (!(element instanceof CodeableConcept concept)
        || (concept.hasCoding() && !concept.getCoding().stream().allMatch(terms::namesNothing))) {
      return false;
    }
    String text = concept.getText();
    return text == null || words.withValue(text.strip().toLowerCase(Locale.ROOT)) != null;
  }
}

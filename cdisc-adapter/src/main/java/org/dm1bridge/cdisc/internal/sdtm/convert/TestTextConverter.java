package org.dm1bridge.cdisc.internal.sdtm.convert;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.core.spi.text.TextFolding;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** The source's text for a listed test, if it has a word that the test's own names lack. */
final class TestTextConverter implements SdtmConverter.Reading {
  private static final Splitter WORDS =
      Splitter.on(CharMatcher.forPredicate(Character::isLetterOrDigit).negate()).omitEmptyStrings();

  private final String domain;
  private final TestCodeTable tests;

  TestTextConverter(String domain, TestCodeTable tests) {
    this.domain = domain;
    this.tests = tests;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof CodeableConcept concept) || concept.getText() == null) {
      return null;
    }
    String text = concept.getText();
    Coding loinc = tests.loincOf(concept);
    String label = loinc == null ? "" : Objects.toString(loinc.getDisplay(), "");
    CdiscTest test = text.equals(label) ? null : tests.listedIn(concept, domain);
    if (test == null || test.code().isEmpty() || !test.domain().equals(domain)) {
      return null;
    }
    List<String> known =
        WORDS.splitToList(TextFolding.fold(test.name() + " " + test.code() + " " + label));
    return known.containsAll(WORDS.splitToList(TextFolding.fold(text)))
        ? null
        : Text.of(text, concept.getTextElement());
  }
}

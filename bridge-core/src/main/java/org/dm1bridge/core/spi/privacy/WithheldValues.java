package org.dm1bridge.core.spi.privacy;

import java.time.LocalDate;
import org.dm1bridge.core.internal.identifier.BirthDateParser;
import org.dm1bridge.core.internal.privacy.search.ContactPatterns;
import org.dm1bridge.core.internal.privacy.search.IdentifyingTexts;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.hl7.fhir.r4.model.DateTimeType;

/** Tells a record of a value that was withheld, so that it is found in other text too. */
public final class WithheldValues {
  /** More words than this are a sentence, whose single words name nobody. */
  private static final int MOST_WORDS_OF_A_NAME = 8;

  private WithheldValues() {}

  /** The identifier rule, knowing the forms of phone and national numbers. */
  public static IdentifierRule newRule(MappingFiles files) {
    return new IdentifierRule(files, new ContactPatterns(files)::kindOf);
  }

  /** Notes a value of this kind. An answer such as "unknown" is no secret. */
  public static void note(
      IdentifierRule rule, IdentifierKind kind, String value, SubjectRecord record) {
    if (kind == IdentifierKind.BIRTH_DATE) {
      // The de-identifier cuts every date that equals one of these, and looks for them in text.
      for (LocalDate day : BirthDateParser.daysIn(value)) {
        record.birthDates().add(new DateTimeType(day.toString()));
      }
    } else if (kind.isSecret() && !rule.isAnswer(value)) {
      if (kind == IdentifierKind.NAME
          && value.chars().filter(c -> c == ' ').count() < MOST_WORDS_OF_A_NAME) {
        IdentifyingTexts.addName(record.secrets(), rule.withoutAnswers(value));
      } else {
        record.secrets().add(value);
      }
    }
  }
}

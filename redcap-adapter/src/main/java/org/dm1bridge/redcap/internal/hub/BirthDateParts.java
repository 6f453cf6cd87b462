package org.dm1bridge.redcap.internal.hub;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.redcap.internal.project.Field;
import org.hl7.fhir.r4.model.DateTimeType;

/**
 * Puts together one record's birth date that the field map gives in parts, so that the dates which
 * equal it can be cut although its day is withheld.
 */
public final class BirthDateParts {
  private final MappedFields mapped;

  /** Each part's spellings. Several instances may disagree, and then every combination counts. */
  private final Map<String, Set<String>> parts = new HashMap<>(0);

  public BirthDateParts(MappedFields mapped) {
    this.mapped = mapped;
  }

  /** Takes a cell, if it is such a part. */
  public void add(Field field, String text) {
    FieldMapping row = mapped.rowOf(field.name());
    String part = row == null ? null : mapped.birthPart(field);
    if (row != null && part != null && !part.isEmpty()) {
      String label = Field.plain(field.choices().getOrDefault(text, text));
      Set<String> spellings = parts.computeIfAbsent(part, unused -> new LinkedHashSet<>());
      String term = row.choices().getOrDefault(text, label);
      spellings.add(term);
      if (!StringUtils.isNumeric(term)) {
        // A month's name may be in a language that no table has, and its code is its number.
        spellings.add(text);
      }
    }
  }

  /** Tells the record of the whole dates. */
  public void noteIn(SubjectRecord record) {
    for (String year : spellingsOf("year")) {
      for (String month : spellingsOf("month")) {
        for (String day : spellingsOf("day")) {
          String date =
              StringUtils.isNumeric(month) && year.length() == 4
                  ? year + "-" + twoDigits(month) + "-" + twoDigits(day)
                  : StringUtils.isNumeric(month)
                      ? day + "." + month + "." + year
                      : day + " " + month + " " + year;
          IdentifierRule.birthDatesIn(date)
              .forEach(born -> record.birthDates().add(new DateTimeType(born.toString())));
        }
      }
    }
  }

  private Set<String> spellingsOf(String part) {
    return parts.getOrDefault(part, Set.of());
  }

  private static String twoDigits(String number) {
    return StringUtils.leftPad(number, 2, '0');
  }
}

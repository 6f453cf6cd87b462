package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.jspecify.annotations.Nullable;

/** What a field holds of a date. The order is from the largest part to the smallest. */
enum DatePart {
  /** A whole date, perhaps with its time. */
  DATE,
  YEAR,
  MONTH,
  DAY,
  TIME;

  /** Its word in the unit column, and in cdisc/lookup/form-words.csv. */
  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The part that a map's unit names, or null. */
  static @Nullable DatePart named(String unit) {
    return Stream.of(values())
        .filter(
            part -> unit.equalsIgnoreCase(part.word()) || unit.equalsIgnoreCase(part.word() + "s"))
        .findFirst()
        .orElse(null);
  }

  /** The part that the map names, else the one that the field's type, name or label shows. */
  static DatePart of(Claim claim, FormWords words) {
    DatePart stated = named(claim.row().unit());
    FormField field = claim.field();
    if (field.isDate() || stated != null) {
      return field.isDate() || stated == null ? DATE : stated;
    }
    if (field.validation().startsWith("time")) {
      return TIME;
    }
    for (String text : List.of(field.name(), field.label())) {
      List<DatePart> parts =
          Stream.of(YEAR, MONTH, DAY).filter(part -> words.mentions(text, part.word())).toList();
      if (parts.size() == 1) {
        return parts.get(0);
      }
    }
    return DATE;
  }

  /** Whether one date can have both this part and another. */
  boolean goesWith(DatePart other) {
    return this != other && (this == TIME || other == TIME || (this != DATE && other != DATE));
  }
}

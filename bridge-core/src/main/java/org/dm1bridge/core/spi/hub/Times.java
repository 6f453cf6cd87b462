package org.dm1bridge.core.spi.hub;

import ca.uhn.fhir.parser.DataFormatException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Times are UTC in the hub and site time elsewhere. A source's own offset and a precision coarser
 * than FHIR's seconds are kept in extensions, so that a time comes back as it was written.
 */
public final class Times {
  public static final String OFFSET = Fhir.extension("source-offset");
  public static final String PRECISION = Fhir.extension("time-precision");

  /**
   * On an end of a period that was made as coarse as the other, so that validators can compare
   * them: the whole value.
   */
  public static final String SOURCE_VALUE = Fhir.extension("source-value");

  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})(?:-(\\d\\d)(?:-(\\d\\d)(?:[T ](\\d\\d)(?::(\\d\\d)(?::(\\d\\d)(\\.\\d{1,9})?)?)?(Z|[+-]\\d\\d:\\d\\d)?)?)?)?");
  private static final DateTimeFormatter SECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT);
  private static final int DATE_LENGTH = 10;

  private Times() {}

  /**
   * Reads an ISO 8601 date or time of any precision. A time without a zone is in the site's.
   *
   * @return null if the text is not a real date
   */
  public static @Nullable DateTimeType parse(String text, ZoneId site) {
    Matcher parts = ISO.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    try {
      LocalDateTime local =
          LocalDateTime.of(
              number(parts, 1, 0),
              number(parts, 2, 1),
              number(parts, 3, 1),
              number(parts, 4, 0),
              number(parts, 5, 0),
              number(parts, 6, 0));
      if (local.getYear() == 0) {
        return null;
      }
      return parts.group(4) == null ? new DateTimeType(text) : inUtc(local, parts, site);
    } catch (DateTimeException | DataFormatException e) {
      return null;
    }
  }

  private static DateTimeType inUtc(LocalDateTime local, Matcher parts, ZoneId site) {
    String zone = parts.group(8);
    ZoneOffset offset = zone == null ? site.getRules().getOffset(local) : ZoneOffset.of(zone);
    Instant instant = local.toInstant(offset);
    String fraction = Objects.requireNonNullElse(parts.group(7), "");
    DateTimeType time =
        new DateTimeType(SECONDS.format(instant.atOffset(ZoneOffset.UTC)) + fraction + "Z");
    // A site time in the hour that the clocks skip would come back an hour late without its offset.
    if (zone == null ? !site.getRules().getOffset(instant).equals(offset) : !zone.equals("Z")) {
      time.addExtension(
          OFFSET, new StringType(offset.equals(ZoneOffset.UTC) ? "+00:00" : offset.getId()));
    }
    if (parts.group(6) == null) {
      time.addExtension(PRECISION, new CodeType(parts.group(5) == null ? "hour" : "minute"));
    }
    return time;
  }

  private static int number(Matcher parts, int group, int absent) {
    return parts.group(group) == null ? absent : Integer.parseInt(parts.group(group));
  }

  /**
   * The date or time as a clock at the site showed it: ISO 8601 with no zone, or "" if it has no
   * value.
   */
  public static String siteTime(BaseDateTimeType element, ZoneId site) {
    Extension whole = Fhir.find(element, SOURCE_VALUE);
    if (whole != null
        && whole.getValue() instanceof DateTimeType finer
        && finer.hasValue()
        && element.hasValue()) {
      String exact = siteTime(finer, site);
      if (exact.startsWith(element.getValueAsString())
          || finer.getValueAsString().startsWith(element.getValueAsString())) {
        return exact;
      }
    }
    String text = element.getValueAsString();
    if (text == null || text.length() <= DATE_LENGTH) {
      return text == null ? "" : text;
    }
    Matcher parts = ISO.matcher(text);
    if (!parts.matches() || parts.group(8) == null) {
      return text;
    }
    String remembered = Fhir.text(element, OFFSET);
    ZoneId zone =
        remembered != null && remembered.matches("[+-](0\\d|1[0-4]):[0-5]\\d")
            ? ZoneOffset.of(remembered)
            : parts.group(8).equals("Z") ? site : ZoneOffset.of(parts.group(8));
    String local = SECONDS.format(element.getValue().toInstant().atZone(zone));
    String precision = Fhir.text(element, PRECISION);
    if ("hour".equals(precision) && local.endsWith(":00:00")) {
      return local.substring(0, 13);
    }
    if (precision != null && local.endsWith(":00")) {
      return local.substring(0, 16);
    }
    return local + Objects.requireNonNullElse(parts.group(7), "");
  }

  /** The calendar day at the site, or the month or year of a partial date. */
  public static String siteDate(BaseDateTimeType element, ZoneId site) {
    String time = siteTime(element, site);
    return time.substring(0, Math.min(time.length(), DATE_LENGTH));
  }

  /** Whether one ISO 8601 text lies wholly before another, at the precision that both have. */
  public static boolean isBefore(String first, String second) {
    int shared = Math.min(first.length(), second.length());
    return first.substring(0, shared).compareTo(second.substring(0, shared)) < 0;
  }
}

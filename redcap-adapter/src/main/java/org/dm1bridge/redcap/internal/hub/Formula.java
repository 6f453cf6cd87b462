package org.dm1bridge.redcap.internal.hub;

import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;

/**
 * How REDCap fills a field from others: a calculation, or the text of an action tag that pipes.
 *
 * @param text in lower case, without spaces or the tests of whether a field is blank
 */
record Formula(String text) {
  /** What a formula makes of the exact ages in it. */
  enum AgeUse {
    /** Only whole years or months, or a comparison, reach the result. */
    HARMLESS,
    /** The result is an age, or a span between two, with decimals. */
    FRACTION,
    /** Anything else, from which the age may be worked out. */
    OTHER
  }

  /** Stands in the text for an exact age in years or months. */
  private static final String AGE = "§";

  /** Stands in the text for an age in days or less. */
  private static final String DAYS = "¶";

  private static final Pattern TAG =
      Pattern.compile("@(?:calctext|calcdate|default|setvalue|prefill)(?![\\w-])");
  private static final Pattern SPACES = Pattern.compile("\\s++");
  private static final String FIELD = "(?:\\[[^\\[\\]]++])++";
  private static final Pattern BLANK_TEST =
      Pattern.compile(FIELD + "(?:=|<>|!=)(?:\"\"|'')|isblankormissingcode\\(" + FIELD + "\\)");
  private static final Pattern REFERENCE = Pattern.compile("\\[([\\w-]++)(?:[(:][^\\[\\]]*+)?]");
  private static final Pattern DATEDIFF =
      Pattern.compile("datediff\\([^(),]++,[^(),]++,[\"']([a-z])[\"'][^()]*+\\)");
  private static final Pattern DAYS_TO_AGE =
      Pattern.compile("(?:¶|\\(¶\\))/(?:36[05](?:\\.\\d++)?|30(?:\\.\\d++)?)(?!\\d)");
  private static final Pattern STILL_AN_AGE =
      Pattern.compile("(?<![a-z])\\(§\\)|abs\\(§\\)|round(?:up|down)?\\(§,[1-9]\\)|§/12(?![\\d.])");
  private static final Pattern MADE_WHOLE =
      Pattern.compile(
          "(?:round|rounddown|roundup|int|floor)\\(§(?:,0)?\\)|§[<>]=?\\d++(?:\\.\\d++)?|(?<![\\d.])\\d++[<>]=?§");
  private static final Pattern SCALED = Pattern.compile("[*/^¶]");
  private static final Pattern ROUNDED =
      Pattern.compile("round(?:up|down)?\\(.*?(?:,[01]|[^\\d])\\)");

  /** The field's formula, which is empty if people fill it in. */
  static Formula of(Field field) {
    String annotation = lowerCase(field.get(FieldAttribute.ANNOTATION));
    StringBuilder text =
        new StringBuilder(
            field.kind() == FieldKind.CALC ? lowerCase(field.get(FieldAttribute.CHOICES)) : "");
    Matcher tag = TAG.matcher(annotation);
    while (tag.find()) {
      text.append(argument(annotation, tag.end()));
    }
    return new Formula(BLANK_TEST.matcher(SPACES.matcher(text).replaceAll("")).replaceAll("1"));
  }

  /** The unit "m" is minutes and "M" is months, so minutes are first renamed to seconds. */
  private static String lowerCase(String formula) {
    return formula.replace("\"m\"", "\"s\"").replace("'m'", "'s'").toLowerCase(Locale.ROOT);
  }

  /** What follows a tag, up to the next tag outside quotes. */
  private static String argument(String annotation, int start) {
    char quote = 0;
    for (int i = start; i < annotation.length(); i++) {
      char c = annotation.charAt(i);
      if (quote == 0 && c == '@') {
        return annotation.substring(start, i);
      }
      quote = c == quote ? 0 : quote == 0 && (c == '"' || c == '\'') ? c : quote;
    }
    return annotation.substring(start);
  }

  /** The fields, events and smart variables that it names. */
  Set<String> references() {
    Set<String> names = new LinkedHashSet<>();
    REFERENCE.matcher(text).results().forEach(reference -> names.add(reference.group(1)));
    return names;
  }

  /**
   * The formula with a mark for each exact age, whether counted from a birth date or in a field.
   */
  Formula markAges(Predicate<String> birthDate, Predicate<String> exactAge) {
    String marked =
        DATEDIFF
            .matcher(text)
            .replaceAll(
                span ->
                    new Formula(span.group()).references().stream().noneMatch(birthDate)
                        ? Matcher.quoteReplacement(span.group())
                        : span.group(1).equals("y") || span.group(1).equals("m") ? AGE : DAYS);
    marked =
        REFERENCE
            .matcher(marked)
            .replaceAll(
                name ->
                    exactAge.test(name.group(1)) ? AGE : Matcher.quoteReplacement(name.group()));
    return new Formula(DAYS_TO_AGE.matcher(marked).replaceAll(AGE));
  }

  /** What a formula with {@linkplain #markAges marks} does with them. */
  AgeUse ageUse() {
    String rest = text;
    for (String before = ""; !rest.equals(before); ) {
      before = rest;
      rest = STILL_AN_AGE.matcher(MADE_WHOLE.matcher(rest).replaceAll("1")).replaceAll(AGE);
    }
    if (!rest.contains(AGE) && !rest.contains(DAYS)) {
      return AgeUse.HARMLESS;
    }
    return SCALED.matcher(rest).find() || rest.contains("concat") ? AgeUse.OTHER : AgeUse.FRACTION;
  }

  /** Whether the result is rounded to one decimal at most, and no span in days goes into it. */
  boolean isRounded() {
    return !text.contains(DAYS) && ROUNDED.matcher(text).matches();
  }
}

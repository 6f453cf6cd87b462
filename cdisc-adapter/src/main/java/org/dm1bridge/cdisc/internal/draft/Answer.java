package org.dm1bridge.cdisc.internal.draft;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FormField;

/** The kinds of answer that a field takes, by the names that the tables' answer columns use. */
final class Answer {
  private static final List<String> DATE_PARTS = List.of("year", "month", "day");
  private static final Pattern COUNTED = Pattern.compile(" ?\\d");
  private static final Pattern NUMBER = Pattern.compile("[<>]?=? ?-?\\d+([.,]\\d+)?");
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");

  private static final Set<String> BOUNDARY =
      Set.of("start", "end", "filler", "taking", "therapy", "CM", "AE", "event", "symptom");
  private static final int SEVERITIES = 3;
  private static final int MOST_DEGREES = 8;
  private static final int LONGEST_LABEL = 300;

  private final FormField field;
  private final ChoiceTerms terms;
  private final Set<String> kinds = new HashSet<>();
  private final Map<String, Boolean> lists = new HashMap<>();
  private final String datePart;

  Answer(FormField field, Reading label, Reading note, ChoiceTerms terms, UnitFinder units) {
    this.field = field;
    this.terms = terms;
    String kind = kindOf(field, terms);
    kinds.add(kind);
    if (kind.equals("text") && allValuesMatch(NUMBER)) {
      kinds.add("number");
    }
    if (kind.equals("choice") && mostChoices(units::isUnit)) {
      kinds.add("units");
    }
    if (kind.equals("choice") && isGraded(field, terms)) {
      kinds.add("graded");
    }
    if (kind.equals("choice") && field.choices().size() == SEVERITIES) {
      kinds.add("three");
    }
    String unit = units.inLabel(StringUtils.left(field.label(), LONGEST_LABEL)).unit();
    boolean mayBePart =
        Set.of("number", "text", "choice").contains(kind)
            && (unit.isEmpty() || units.isPeriod(unit) || unit.equalsIgnoreCase("mm"));
    datePart = kind.equals("time") ? "time" : mayBePart ? datePartOf(label, note) : "";
    if (kind.equals("date")
        || !datePart.isEmpty()
        || (kind.equals("text") && (asksWhen(label.main(), note) || allValuesMatch(DATE)))) {
      kinds.add("when");
    }
  }

  private static String kindOf(FormField field, ChoiceTerms terms) {
    if (field.isCheckbox()) {
      return field.choices().size() == 1 ? "flag" : "boxes";
    }
    if (!field.choices().isEmpty() && !field.type().equals("slider")) {
      List<String> said =
          field.choices().values().stream().map(text -> terms.termOf("NY", text)).toList();
      // One further choice, such as "Not in the notes", leaves it a yes/no.
      boolean yesNo =
          said.contains("Y") && said.contains("N") && Collections.frequency(said, null) <= 1;
      return yesNo ? "yesno" : "choice";
    }
    if (field.isDate() || field.isNumber()) {
      return field.isDate() ? "date" : "number";
    }
    if (!field.type().equals("text")) {
      return field.type();
    }
    if (field.validation().startsWith("time")) {
      return "time";
    }
    return field.formula().contains(":")
        ? "search"
        : field.validation().isEmpty() ? "text" : "other";
  }

  /** Whether one choice says no, and most others say yes by naming a degree or a kind. */
  private static boolean isGraded(FormField field, ChoiceTerms terms) {
    if (field.choices().size() > MOST_DEGREES) {
      return false;
    }
    List<String> said = field.choices().values().stream().map(terms::occurrenceOf).toList();
    return said.contains("N")
        && Collections.frequency(said, "Y") > Collections.frequency(said, null);
  }

  /** Without validation, a date shows by its wording, or by a note that gives its format. */
  private static boolean asksWhen(Reading label, Reading note) {
    boolean boundary =
        (label.has("start") || label.has("end"))
            && label.phrases().stream().allMatch(phrase -> phrase.isAny(BOUNDARY));
    boolean format =
        note.phrases().size() <= DATE_PARTS.size() && note.has("month") && note.has("year");
    return label.has("date")
        || boundary
        || format
        || (label.has("month") && label.has("year") && !label.has("age"));
  }

  /** The one part of a date that the label names, or that the note is. "Day 7" names none. */
  private static String datePartOf(Reading label, Reading note) {
    Reading uncounted =
        label.without(phrase -> COUNTED.matcher(label.text().substring(phrase.end())).lookingAt());
    List<String> parts =
        DATE_PARTS.stream()
            .filter(part -> uncounted.has(part) || (note.phrases().size() == 1 && note.has(part)))
            .toList();
    return parts.size() == 1 && !label.has("age") && !label.has("count") && !label.has("ago")
        ? parts.get(0)
        : "";
  }

  private boolean allValuesMatch(Pattern pattern) {
    return !field.values().isEmpty()
        && field.values().stream().allMatch(pattern.asMatchPredicate());
  }

  private boolean mostChoices(Predicate<String> test) {
    return field.choices().values().stream().filter(test).count() * 2 > field.choices().size();
  }

  /**
   * A kind in lower case is a type of field. One in capitals is a list that most of its choices are
   * in, or with = before it, all of them.
   */
  boolean is(String kind) {
    return !Character.isLowerCase(kind.charAt(0))
        ? lists.computeIfAbsent(kind, this::hasChoicesOf)
        : kinds.contains(kind);
  }

  boolean isAny(Collection<String> wanted) {
    return wanted.stream().anyMatch(this::is);
  }

  /** Choices such as "Unknown" and "No" fit any list, so they are no evidence of one. */
  private boolean hasChoicesOf(String kind) {
    String list = kind.replace("=", "");
    List<String> telling =
        field.choices().values().stream()
            .filter(text -> terms.termOf("NO-TERM", text) == null)
            .filter(text -> terms.termOf("NY", text) == null)
            .toList();
    long matched = telling.stream().filter(text -> terms.termOf(list, text) != null).count();
    return matched >= 2 && matched * (list.equals(kind) ? 2 : 1) >= telling.size();
  }

  /** Which part of a date it is, or "" for a whole date or no date. */
  String datePart() {
    return datePart;
  }
}

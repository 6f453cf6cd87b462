package org.dm1bridge.cdisc.internal.draft;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.jspecify.annotations.Nullable;

/** Reads the unit of an age from its label, note and name. An age without one counts as years. */
final class AgeUnits {
  private static final String YEARS = "years";
  private static final String DOUBT = "?";

  /** A word, unless a number makes it a time point, as in "month 6" and "at 6 months". */
  private static final Pattern WORD = Pattern.compile("(?<![\\p{L}\\d]|\\d[ -])\\p{L}++(?! ?\\d)");

  private static final Pattern CLOSING = Pattern.compile("[\\s.:?]*+(?:[)\\]/,].*)?");

  private final ChoiceTerms terms;
  private final UnitFinder units;

  AgeUnits(ChoiceTerms terms, UnitFinder units) {
    this.terms = terms;
    this.units = units;
  }

  void review(Question question) {
    if (question.proposal.is("AGE")
        && unitOf(question) == null
        && question.form.stream().noneMatch(other -> other.proposal.is("AGEU"))
        && !question.field.annotation().contains("IT.")) {
      question.proposal =
          Proposal.doubt("The unit of this age is in doubt.", question.proposal.targets());
    }
  }

  /** The unit, "" if nothing speaks of one, or null in doubt. */
  @Nullable String unitOf(Question question) {
    Set<String> stated = new HashSet<>();
    Set<String> hinted = new HashSet<>();
    if (!question.unit.isEmpty()) {
      stated.add(units.isPeriod(question.unit) ? question.unit : DOUBT);
    }
    for (String text : List.of(question.label.text(), question.field.note())) {
      for (Matcher word = WORD.matcher(text); word.find(); ) {
        String unit = terms.termOf("AGE-UNIT", word.group());
        boolean bracketed =
            text.startsWith("(", word.start() - 1) && text.startsWith(")", word.end());
        if (unit != null) {
          // "Age on the day of admission" is not in days.
          boolean last = CLOSING.matcher(text.substring(word.end())).matches();
          boolean alone = question.label.phrases().size() <= 2 || word.group().equals(text);
          (bracketed || (last && (alone || !unit.equals("days"))) ? stated : hinted).add(unit);
        } else if (bracketed) {
          hinted.add(Objects.requireNonNullElse(terms.termOf("AGE-LETTER", word.group()), YEARS));
        }
      }
    }
    for (String part : StringUtils.split(question.field.name(), '_')) {
      String unit = terms.termOf("AGE-UNIT", part);
      if (unit != null) {
        (question.field.name().endsWith(part) ? stated : hinted).add(unit);
      } else if (question.field.name().endsWith("_" + part)) {
        hinted.add(Objects.requireNonNullElse(terms.termOf("AGE-LETTER", part), YEARS));
      }
    }
    if (stated.isEmpty()) {
      return Set.of(YEARS).containsAll(hinted) ? "" : null;
    }
    return stated.size() == 1 && !offersYearsOrMonths(question, stated) && !stated.contains(DOUBT)
        ? stated.iterator().next()
        : null;
  }

  /** "Years or months" and "in months if under 2 years" leave the unit to whoever types. */
  private boolean offersYearsOrMonths(Question question, Set<String> stated) {
    String text = question.label.text() + " " + question.field.note();
    return stated.contains(YEARS)
        ? WORD.matcher(text)
            .results()
            .anyMatch(word -> "months".equals(terms.termOf("AGE-UNIT", word.group())))
        : Stream.of(text.split("\\P{L}+", -1))
            .anyMatch(word -> YEARS.equals(terms.termOf("AGE-UNIT", word)));
  }
}

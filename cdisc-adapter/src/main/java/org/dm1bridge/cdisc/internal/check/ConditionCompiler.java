package org.dm1bridge.cdisc.internal.check;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.text.Memoizer;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the {@code when} of a rule for one dataset: clauses joined by {@code &}, each of
 * alternatives joined by {@code |}, each a variable, a word and perhaps an argument. A variable
 * that the dataset lacks is empty, and {@code DM.RFSTDTC} is the subject's.
 */
final class ConditionCompiler {
  private static final Set<String> TRUE_OF_EMPTY = Set.of("empty", "!=");

  private final StudyDatasets study;
  private final Map<String, Set<String>> studyValues;
  private final Dataset dataset;
  private final Memoizer<String, Set<String>> variables =
      new Memoizer<>(
          domain -> {
            Dataset template = Sdtmig.template(domain);
            return template == null ? Set.of() : Set.copyOf(template.columnNames());
          });

  /** With {@code studyValues}, a study's datasets share what has been read of its trial design. */
  ConditionCompiler(StudyDatasets study, Dataset dataset, Map<String, Set<String>> studyValues) {
    this.studyValues = studyValues;
    this.study = study;
    this.dataset = dataset;
  }

  /** The condition, or null if no row of this dataset can meet it. */
  @Nullable RowCondition compile(String when) throws IOException {
    List<List<RowCondition.Term>> clauses = new ArrayList<>();
    for (String clause : when.isEmpty() ? new String[0] : when.split(" & ", -1)) {
      List<RowCondition.Term> terms = new ArrayList<>();
      for (String alternative : clause.split(" \\| ", -1)) {
        String[] words = alternative.split(" ", 3);
        RowCondition.Term term = term(words[0], words[1], words.length > 2 ? words[2] : "");
        if (term != null) {
          terms.add(term);
        }
      }
      if (terms.isEmpty()) {
        return null;
      }
      clauses.add(terms);
    }
    return new RowCondition(clauses);
  }

  private RowCondition.@Nullable Term term(String variable, String word, String argument)
      throws IOException {
    if (!variable.contains(".") && !dataset.has(variable) && !TRUE_OF_EMPTY.contains(word)) {
      return null;
    }
    RowCondition.Operand operand = operand(variable);
    if (word.equals("exists") || word.equals("empty") || word.equals("set")) {
      return new RowCondition.Term(operand, !word.equals("set"), !word.equals("empty"), null);
    }
    if (word.equals("!=")) {
      List<String> excluded = List.of(argument.split(";", -1));
      return new RowCondition.Term(
          operand,
          !excluded.contains(""),
          true,
          (value, cells, subject) -> !excluded.contains(value));
    }
    Predicate<String> simple = ofValue(word, argument);
    RowCondition.Test test =
        simple != null ? (value, cells, subject) -> simple.test(value) : relation(word, argument);
    return test == null ? null : new RowCondition.Term(operand, false, true, test);
  }

  private @Nullable Predicate<String> ofValue(String word, String argument) {
    return switch (word) {
      case "=" -> List.of(argument.split(";", -1))::contains;
      case "longer" -> longer(Integer.parseInt(argument));
      case "like" -> like(argument);
      case "unlike" -> like(argument).negate();
      case "number" -> ConditionCompiler::isPlainNumber;
      case "text" -> text -> !isPlainNumber(text);
      case "complete" -> text -> IsoDates.day(text) != null;
      case "incomplete" -> text -> IsoDates.day(text) == null;
      case "not-date" -> text -> !IsoDates.isDate(text);
      case "not-duration" -> text -> !IsoDates.isDuration(text);
      case "not-domain" -> Predicate.not(domains()::contains);
      default -> null;
    };
  }

  private static Predicate<String> like(String pattern) {
    return new Memoizer<String, Boolean>(Pattern.compile(pattern).asMatchPredicate()::test)::get;
  }

  /** Whether it is digits, with no zero before them, and perhaps a minus sign and decimals. */
  private static boolean isPlainNumber(String text) {
    int start = text.charAt(0) == '-' ? 1 : 0;
    int end = NumberText.afterDigits(text, start);
    return end > start
        && (text.charAt(start) != '0' || end == start + 1)
        && (end == text.length()
            || (text.charAt(end) == '.'
                && end + 1 < text.length()
                && NumberText.afterDigits(text, end + 1) == text.length()));
  }

  private static Predicate<String> longer(int most) {
    return text -> text.length() > most;
  }

  private Set<String> domains() {
    return study.datasets().stream().map(Dataset::domain).collect(Collectors.toSet());
  }

  private RowCondition.@Nullable Test relation(String word, String argument) throws IOException {
    if (word.equals("within") || word.equals("outside")) {
      return membership(argument, word.equals("within"));
    }
    if (word.equals("not-record")) {
      return noRecord();
    }
    RowCondition.Operand other = operand(argument);
    if (word.equals("not-day-of")) {
      return (value, cells, subject) ->
          isWrongDay(value, other.of(cells, subject), subject.first("DM.RFSTDTC"));
    }
    BiPredicate<String, String> test =
        switch (word) {
          case "same" -> String::equalsIgnoreCase;
          case "differs" ->
              (a, b) ->
                  !a.equals(b)
                      && !(areNumbers(a, b)
                          && areClose(Double.parseDouble(a), Double.parseDouble(b)));
          case "after" -> IsoDates::isAfter;
          case "<" -> (a, b) -> areNumbers(a, b) && Double.parseDouble(a) < Double.parseDouble(b);
          case "<=" -> (a, b) -> areNumbers(a, b) && Double.parseDouble(a) <= Double.parseDouble(b);
          case "variable-of" -> (name, domain) -> variables.get(domain).contains(name);
          default -> throw new IllegalStateException("rules.csv has the unknown word " + word);
        };
    return (value, cells, subject) -> test.test(value, other.of(cells, subject));
  }

  private static boolean areNumbers(String a, String b) {
    return NumberText.isNumber(a) && NumberText.isNumber(b);
  }

  /** SAS's arithmetic leaves 8.549999999999999 where it means 8.55. */
  private static boolean areClose(double a, double b) {
    return Math.abs(a - b) <= Math.abs(a) * 1e-12;
  }

  private static boolean isWrongDay(String studyDay, String date, String reference) {
    LocalDate day = IsoDates.day(date);
    LocalDate start = IsoDates.day(reference);
    if (day == null || start == null) {
      return false;
    }
    long days = day.toEpochDay() - start.toEpochDay();
    return !NumberText.canonical(studyDay).equals(Long.toString(days < 0 ? days : days + 1));
  }

  /** The trial design's values, and DM's STUDYID, are the study's. Any others are the subject's. */
  private RowCondition.@Nullable Test membership(String qualified, boolean wanted)
      throws IOException {
    String[] parts = qualified.split("\\.", -1);
    Dataset source = study.find(parts[0]);
    if (source == null || !source.has(parts[1])) {
      return null;
    }
    if (source.has("USUBJID") && !parts[1].equals("STUDYID")) {
      return (value, cells, subject) ->
          subject.values(parts[0], parts[1]).contains(NumberText.canonical(value)) == wanted;
    }
    Set<String> known = studyValues.get(qualified);
    if (known == null) {
      Set<String> found = new HashSet<>();
      int at = source.indexOf(parts[1]);
      source.rows().forEach((cells, line) -> found.add(NumberText.canonical(cells[at])));
      studyValues.put(qualified, found);
      known = found;
    }
    Set<String> all = known;
    return (value, cells, subject) -> all.contains(NumberText.canonical(value)) == wanted;
  }

  private RowCondition.Test noRecord() {
    RowCondition.Operand domain = operand("RDOMAIN");
    RowCondition.Operand variable = operand("IDVAR");
    Set<String> domains = domains();
    return (value, cells, subject) ->
        domains.contains(domain.of(cells, subject))
            && !variable.of(cells, subject).isEmpty()
            && !subject
                .values(domain.of(cells, subject), variable.of(cells, subject))
                .contains(NumberText.canonical(value.strip()));
  }

  private RowCondition.Operand operand(String name) {
    if (NumberText.isInteger(name)) {
      return new RowCondition.Operand(-1, null, name);
    }
    return name.contains(".")
        ? new RowCondition.Operand(-1, name, "")
        : new RowCondition.Operand(dataset.indexOf(name), null, "");
  }
}

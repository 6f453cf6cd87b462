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
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.check.RowCondition.Operand;
import org.dm1bridge.cdisc.internal.check.RowCondition.Term;
import org.dm1bridge.cdisc.internal.check.RowCondition.ValueTest;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.text.Memoizer;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the {@code when} of a rule for one dataset. Clauses are joined by {@code &}, and their
 * alternatives by {@code |}. An alternative is a variable, an operator and perhaps an argument. A
 * variable that the dataset lacks is empty, and one such as {@code DM.RFSTDTC} is the subject's.
 */
final class ConditionCompiler {
  private static final Set<String> TRUE_OF_EMPTY = Set.of("empty", "!=");

  private final StudyDatasets study;
  private final Map<String, Set<String>> studyValues;
  private final Dataset dataset;
  private final Memoizer<String, Set<String>> variablesByDomain =
      new Memoizer<>(
          domain -> {
            Dataset template = Sdtmig.template(domain);
            return template == null ? Set.of() : Set.copyOf(template.columnNames());
          });

  /** {@code studyValues} caches study-wide variables, such as TA.ARM, for all datasets. */
  ConditionCompiler(StudyDatasets study, Dataset dataset, Map<String, Set<String>> studyValues) {
    this.studyValues = studyValues;
    this.study = study;
    this.dataset = dataset;
  }

  /** The condition, or null if no row of this dataset can meet it. */
  @Nullable RowCondition compile(String when) throws IOException {
    List<List<Term>> clauses = new ArrayList<>();
    for (String clause : when.isEmpty() ? new String[0] : when.split(" & ", -1)) {
      List<Term> terms = new ArrayList<>();
      for (String alternative : clause.split(" \\| ", -1)) {
        String[] words = alternative.split(" ", 3);
        Term term = term(words[0], words[1], words.length > 2 ? words[2] : "");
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

  private @Nullable Term term(String variable, String operator, String argument)
      throws IOException {
    if (!variable.contains(".") && !dataset.has(variable) && !TRUE_OF_EMPTY.contains(operator)) {
      return null;
    }
    Operand operand = operand(variable);
    if (operator.equals("exists") || operator.equals("empty") || operator.equals("set")) {
      return new Term(operand, !operator.equals("set"), !operator.equals("empty"), null);
    }
    if (operator.equals("!=")) {
      List<String> excluded = List.of(argument.split(";", -1));
      ValueTest isOther = (value, cells, subject) -> !excluded.contains(value);
      return new Term(operand, !excluded.contains(""), true, isOther);
    }
    Predicate<String> simple = valueTest(operator, argument);
    ValueTest test =
        simple != null
            ? (value, cells, subject) -> simple.test(value)
            : relation(operator, argument);
    return test == null ? null : new Term(operand, false, true, test);
  }

  private @Nullable Predicate<String> valueTest(String operator, String argument) {
    return switch (operator) {
      case "=" -> List.of(argument.split(";", -1))::contains;
      case "longer" -> {
        int limit = Integer.parseInt(argument);
        yield text -> text.length() > limit;
      }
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

  /** Whether the text is a decimal number without a plus sign, leading zero or exponent. */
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

  /** RDOMAIN may name a domain, or a part of one that is split. */
  private Set<String> domains() {
    return study.datasets().stream()
        .flatMap(one -> Stream.of(one.domain(), one.name()))
        .collect(Collectors.toSet());
  }

  private @Nullable ValueTest relation(String operator, String argument) throws IOException {
    if (operator.equals("within") || operator.equals("outside")) {
      return membership(argument, operator.equals("within"));
    }
    if (operator.equals("not-record")) {
      return missingParentRecord();
    }
    if (operator.equals("after-all")) {
      String[] parts = argument.split("\\.", -1);
      return (value, cells, subject) -> isAfterAll(value, subject.values(parts[0], parts[1]));
    }
    Operand other = operand(argument);
    if (operator.equals("not-day-of")) {
      return (value, cells, subject) ->
          isWrongDay(value, other.of(cells, subject), subject.first("DM.RFSTDTC"));
    }
    BiPredicate<String, String> test =
        switch (operator) {
          case "same" -> String::equalsIgnoreCase;
          case "differs" -> (a, b) -> !a.equals(b) && !(areNumbers(a, b) && areClose(a, b));
          case "after" -> IsoDates::isAfter;
          case "<" -> (a, b) -> areNumbers(a, b) && Double.parseDouble(a) < Double.parseDouble(b);
          case "<=" -> (a, b) -> areNumbers(a, b) && Double.parseDouble(a) <= Double.parseDouble(b);
          case "variable-of" -> (name, domain) -> variablesByDomain.get(domain).contains(name);
          default -> throw new IllegalStateException("rules.csv has the unknown word " + operator);
        };
    return (value, cells, subject) -> test.test(value, other.of(cells, subject));
  }

  private static boolean isAfterAll(String date, Set<String> others) {
    String latest = others.stream().max(String::compareTo).orElse("");
    return IsoDates.isAfter(date, latest);
  }

  private static boolean areNumbers(String a, String b) {
    return NumberText.isNumber(a) && NumberText.isNumber(b);
  }

  /** SAS's arithmetic leaves 8.549999999999999 where it means 8.55. */
  private static boolean areClose(String a, String b) {
    double first = Double.parseDouble(a);
    return Math.abs(first - Double.parseDouble(b)) <= Math.abs(first) * 1e-12;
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

  /**
   * Tests whether a value occurs in another variable: in any row for STUDYID and the trial design,
   * else in the subject's own rows.
   */
  private @Nullable ValueTest membership(String qualified, boolean wanted) throws IOException {
    String[] parts = qualified.split("\\.", -1);
    Dataset source = study.find(parts[0]);
    if (source == null || !source.has(parts[1])) {
      return null;
    }
    if (source.has("USUBJID") && !parts[1].equals("STUDYID")) {
      return (value, cells, subject) ->
          subject.values(parts[0], parts[1]).contains(NumberText.canonical(value)) == wanted;
    }
    Set<String> cached = studyValues.get(qualified);
    Set<String> known = cached != null ? cached : new HashSet<>();
    if (cached == null) {
      int at = source.indexOf(parts[1]);
      source.rows().forEach((cells, line) -> known.add(NumberText.canonical(cells[at])));
      studyValues.put(qualified, known);
    }
    return (value, cells, subject) -> known.contains(NumberText.canonical(value)) == wanted;
  }

  private ValueTest missingParentRecord() {
    Operand domain = operand("RDOMAIN");
    Operand variable = operand("IDVAR");
    Set<String> domains = domains();
    return (value, cells, subject) ->
        domains.contains(domain.of(cells, subject))
            && !variable.of(cells, subject).isEmpty()
            && !subject
                .values(Dataset.domainOf(domain.of(cells, subject)), variable.of(cells, subject))
                .contains(NumberText.canonical(value.strip()));
  }

  private Operand operand(String name) {
    if (NumberText.isInteger(name)) {
      return new Operand(-1, null, name);
    }
    return name.contains(".")
        ? new Operand(-1, name, "")
        : new Operand(dataset.indexOf(name), null, "");
  }
}

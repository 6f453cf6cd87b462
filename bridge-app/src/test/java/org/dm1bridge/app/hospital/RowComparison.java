package org.dm1bridge.app.hospital;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.testing.Output;

/** Holds each quantity, unit and date of a resource against its SDTM rows. */
final class RowComparison {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4}-\\d\\d(-\\d\\d(T\\d\\d:\\d\\d:\\d\\d)?)?)(\\.\\d+)?(Z|[+-]\\d\\d:\\d\\d)?");
  private static final Pattern NUMBER = Pattern.compile("(?<![\\d.])-?\\d+(\\.\\d+)?");
  private static final Pattern CHOICE_TYPE =
      Pattern.compile(
          "\\b(value|dose|rate|effective|onset|abatement|performed|occurrence|bounds|timing|age|born|deceased|collected)(Quantity|Range|Ratio|Period|DateTime|Date|Instant|Age|Duration|Timing)\\b");

  /** What is about the message or a person's papers, and never leaves. */
  private static final Pattern NOT_CLINICAL =
      Pattern.compile("\\.(meta|text|identifier|note|extension|_\\w+|version)(\\.|$)");

  /**
   * The variables that may hold an element, by the end of its path. Any other may be in any cell.
   */
  private static final Map<String, String> PLACES =
      Map.ofEntries(
          Map.entry("referenceRange.low", "--ORNRLO"),
          Map.entry("referenceRange.high", "--ORNRHI"),
          Map.entry("Observation.valueQuantity", "--ORRES"),
          Map.entry("doseQuantity", "--DOSE --DOSTXT"),
          Map.entry("Observation.effectiveDateTime", "--DTC --STDTC"),
          Map.entry("Statement.effectiveDateTime", "--STDTC"),
          Map.entry("Administration.effectiveDateTime", "--STDTC"),
          Map.entry("effectivePeriod.start", "--DTC --STDTC"),
          Map.entry("effectivePeriod.end", "--ENDTC"),
          Map.entry("onsetDateTime", "--STDTC"),
          Map.entry("onsetPeriod.start", "--STDTC"),
          Map.entry("abatementDateTime", "--ENDTC"),
          Map.entry("performedDateTime", "--STDTC"),
          Map.entry("performedPeriod.start", "--STDTC"),
          Map.entry("performedPeriod.end", "--ENDTC"),
          Map.entry("occurrenceDateTime", "--STDTC"),
          Map.entry("Encounter.period.start", "--STDTC"),
          Map.entry("Encounter.period.end", "--ENDTC"));

  /** CDISC's spelling of the UCUM units in the sets that it spells otherwise. */
  private static final Map<String, String> UNITS =
      Map.ofEntries(
          Map.entry("mm[Hg]", "mmHg"),
          Map.entry("Cel", "C"),
          Map.entry("h", "HOURS"),
          Map.entry("d", "DAYS"),
          Map.entry("/nL", "10^9/L"),
          Map.entry("/pL", "10^12/L"),
          Map.entry("10*3/uL", "10^9/L"),
          Map.entry("10*6/uL", "10^12/L"),
          Map.entry("{pack-years}", "Pack Year"),
          Map.entry("breaths per minute", "breaths/min"));

  final List<String> mismatches = new ArrayList<>();
  int quantities;
  int dates;

  /** How many found no cell, as the report says. */
  int reported;

  /** The elements that the report lists as removed, such as a device's date of manufacture. */
  private final Set<String> removed;

  RowComparison(Output sdtm) {
    removed =
        sdtm.findings("element-removed").stream()
            .map(finding -> finding.path("field").asText())
            .collect(Collectors.toSet());
  }

  void compare(ConvertedSet.Outcome outcome) {
    outcome
        .resource()
        .walk(
            outcome.resource().name(),
            (path, element) -> {
              if (NOT_CLINICAL.matcher(path).find()) {
                return;
              }
              Matcher date = DATE.matcher(element.text());
              boolean found;
              if (isQuantity(element)) {
                quantities++;
                found = outcome.rows().stream().anyMatch(row -> hasQuantity(row, path, element));
              } else if (date.matches()) {
                dates++;
                found =
                    outcome.rows().stream()
                        .flatMap(row -> cells(row, path))
                        .anyMatch(cell -> cell.contains(date.group(1)));
              } else {
                return;
              }
              if (!found && (isNamed(path, outcome.reason()) || removed.contains(path))) {
                reported++;
              } else if (!found) {
                mismatches.add(
                    "%s: %s %s%s %s"
                        .formatted(
                            outcome,
                            path,
                            element.text(),
                            element.text("value"),
                            element.text("code")));
              }
            });
  }

  private static boolean isQuantity(SourceElement element) {
    return element.text("value").matches("-?\\d+(\\.\\d+)?([eE]-?\\d+)?")
        && !element.name().matches("(?i).*(identifier|telecom)");
  }

  private static boolean isNamed(String path, String reason) {
    String element = CHOICE_TYPE.matcher(path).replaceAll("$1");
    return Arrays.asList(reason.split("[ ,]+", -1)).contains(element);
  }

  private static Stream<String> cells(Map<String, String> row, String path) {
    return PLACES.entrySet().stream()
        .filter(place -> path.endsWith(place.getKey()))
        .findFirst()
        .map(
            place ->
                Stream.of(place.getValue().split(" ", -1)).map(name -> row.getOrDefault(name, "")))
        .orElseGet(
            () ->
                row.entrySet().stream()
                    .filter(cell -> !cell.getKey().matches("--(SEQ|\\w*DY)|USUBJID|VISITNUM"))
                    .map(Map.Entry::getValue));
  }

  private static boolean hasQuantity(Map<String, String> row, String path, SourceElement quantity) {
    BigDecimal value = new BigDecimal(quantity.text("value"));
    String variable =
        path.endsWith("doseQuantity")
            ? "--DOSU"
            : path.matches("Observation\\.(valueQuantity|referenceRange.*)")
                ? "--ORRESU"
                : "--\\w+U";
    String ownUnit =
        row.keySet().stream()
            .filter(name -> name.matches(variable))
            .map(row::get)
            .collect(Collectors.joining(" "));
    // A result that UCUM counts as 1 is a plain number, whatever words stand for its unit.
    boolean plain = path.startsWith("Observation") && quantity.text("code").equals("1");
    return cells(row, path)
        .filter(cell -> cell.contains(quantity.text("comparator")))
        .filter(
            cell ->
                NUMBER
                    .matcher(cell)
                    .results()
                    .anyMatch(number -> new BigDecimal(number.group()).compareTo(value) == 0))
        .anyMatch(
            cell ->
                plain
                    || hasUnit(
                        quantity,
                        NUMBER.matcher(cell.replaceFirst("^([<>=]+|[\\d.]+-)", "")).matches()
                            ? ownUnit
                            : cell));
  }

  /** A unit stands in its own variable, or beside the number. */
  private static boolean hasUnit(SourceElement quantity, String cell) {
    String code = quantity.text("code");
    List<String> spellings =
        Stream.of(code, quantity.text("unit"))
            .filter(unit -> !unit.matches("(?i)|1|\\{?(\\w-)?score}?"))
            .map(unit -> UNITS.getOrDefault(unit, unit))
            .toList();
    return spellings.isEmpty()
        || spellings.stream()
            .anyMatch(
                unit ->
                    Pattern.compile("(?i)(^|[\\s/])" + Pattern.quote(unit) + "($|[\\s/;:])")
                        .matcher(cell)
                        .find());
  }
}

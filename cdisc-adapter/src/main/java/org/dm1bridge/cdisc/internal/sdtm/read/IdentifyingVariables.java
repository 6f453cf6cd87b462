package org.dm1bridge.cdisc.internal.sdtm.read;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.AgeUnits;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * Finds the variables and qualifiers of SDTM input that identify, and the ages that are exact
 * enough to give a birth date. Each value is judged with its label alone. Thread-safe.
 */
final class IdentifyingVariables {
  private static final String YEARS = "YEARS";
  private static final String EXACT_AGE = "it would give a birth date away";

  private record NamePattern(Pattern name, Pattern label) {}

  /**
   * What is known of a variable without its values.
   *
   * @param listed whether the study or the table names it as an identifier
   * @param open whether it is outside the standard, so that its label and values have a say
   */
  private record Verdict(boolean listed, boolean open) {}

  private final List<NamePattern> table = new ArrayList<>();
  private final Map<List<String>, Verdict> verdicts = new ConcurrentHashMap<>();
  private final Set<String> reported = ConcurrentHashMap.newKeySet();
  private final IdentifierRule rule;
  private final AgeUnits units;
  private final Run run;

  IdentifyingVariables(IdentifierRule rule, Run run) {
    this.run = run;
    this.rule = rule;
    units = new AgeUnits(run.mappings());
    for (TableRow row : run.mappings().rows("cdisc/lookup/identifiers.csv")) {
      table.add(new NamePattern(pattern(row, "name"), pattern(row, "label")));
    }
  }

  private static Pattern pattern(TableRow row, String header) {
    try {
      return Pattern.compile(row.get(header), Pattern.CASE_INSENSITIVE);
    } catch (PatternSyntaxException e) {
      throw row.mistake(header, e.getDescription() + ".");
    }
  }

  /** Whether a cell is withheld. The record learns its value, and births any day that it names. */
  boolean withholds(Domain domain, SourceOverride cell, SubjectRecord record, Set<String> births) {
    Verdict verdict = verdictOn(domain, cell);
    IdentifierKind kind = verdict.open() ? kindOf(cell) : null;
    if (kind == IdentifierKind.AGE) {
      kind = rule.speaksOfDays(cell.value()) ? IdentifierKind.AGE_IN_DAYS : null;
    }
    if (kind == IdentifierKind.BIRTH_DATE) {
      IdentifierRule.birthDatesIn(cell.value()).forEach(day -> births.add(day.toString()));
    } else if (kind != null) {
      rule.noteWithheld(kind, cell.value(), record);
    }
    if (kind != null && !verdict.listed() && reported.add(cell.name())) {
      run.tally().identifierMet(cell.name(), "an identifier by its name, label or values");
    }
    return verdict.listed() || kind != null;
  }

  /** Whether a variable's name and label leave it possible that a value is withheld. */
  boolean mayIdentify(Domain domain, String name, String label) {
    return isListed(domain, name, label)
        || (!isKnown(domain, name)
            && !run.study().notIdentifiers().contains(name.toLowerCase(Locale.ROOT))
            && Stream.of(FieldDescription.Shape.TEXT, FieldDescription.Shape.DATE)
                .anyMatch(
                    shape -> !rule.suspicions(FieldDescription.of(name, label, shape)).isEmpty()));
  }

  /** What a cell of a variable that {@link #mayIdentify} holds, or null if it is no identifier. */
  @Nullable IdentifierKind kindOf(Domain domain, SourceOverride cell) {
    IdentifierKind kind = kindOf(cell);
    return kind == null && isListed(domain, cell.name(), cell.label())
        ? rule.kindOfListed(cell.value())
        : kind;
  }

  private @Nullable IdentifierKind kindOf(SourceOverride cell) {
    boolean date = cell.value().indexOf('-') == 4 && IsoDates.day(cell.value()) != null;
    Suspicion found =
        rule.verdict(
            FieldDescription.of(
                cell.name(),
                cell.label(),
                date ? FieldDescription.Shape.DATE : FieldDescription.Shape.TEXT),
            cell.value());
    if (found != null) {
      return found.kind();
    }
    return date || rule.contactKind(cell.label(), cell.value()) == null
        ? null
        : IdentifierKind.NUMBER;
  }

  private Verdict verdictOn(Domain domain, SourceOverride cell) {
    return verdicts.computeIfAbsent(
        List.of(domain.name(), cell.name(), cell.label()),
        key -> {
          String lower = cell.name().toLowerCase(Locale.ROOT);
          boolean listed = isListed(domain, cell.name(), cell.label());
          if (listed) {
            run.tally()
                .identifierMet(
                    cell.name(),
                    run.study().identifiers().contains(lower)
                        ? "listed under identifiers in study.yaml"
                        : "an identifier by its name or label");
          }
          return new Verdict(
              listed,
              !isKnown(domain, cell.name()) && !run.study().notIdentifiers().contains(lower));
        });
  }

  /** Whether the study or the table names a variable as an identifier. */
  boolean isListed(Domain domain, String name, String label) {
    String lower = name.toLowerCase(Locale.ROOT);
    boolean byLabel = !isKnown(domain, name) && !label.isEmpty();
    return run.study().identifiers().contains(lower)
        || (!run.study().notIdentifiers().contains(lower)
            && table.stream()
                .anyMatch(
                    row ->
                        row.name().matcher(name).matches()
                            || (byLabel && row.label().matcher(label).matches())));
  }

  private static boolean isKnown(Domain domain, String name) {
    return domain.position(name) >= 0 || domain.variable(name) != null;
  }

  /** Makes whole the ages of a row: AGE, a result whose test is an age, and such a qualifier. */
  void coarsenAges(Domain domain, SourceRow row, Map<SourceValue, String> cut) {
    coarsen(row, "AGE", "AGEU", cut);
    String prefix = row.dataset.prefix();
    String test = row.get(prefix + "TEST");
    List<Suspicion> tested =
        test.isEmpty()
            ? List.of()
            : rule.suspicions(FieldDescription.of("", test, FieldDescription.Shape.NUMBER));
    if (tested.stream().anyMatch(suspicion -> suspicion.kind().isAge())) {
      String standardUnit = row.get(prefix + "STRESU").isEmpty() ? "ORRESU" : "STRESU";
      String unit = row.get(prefix + standardUnit);
      for (String result : List.of("STRESC", "STRESN")) {
        coarsenNumber(row, prefix + result, unit, cut);
      }
      if (standardUnit.equals("STRESU") && units.coarsen(BigDecimal.ONE, unit) != null) {
        replace(row, prefix + "STRESU", YEARS, cut);
      }
      coarsen(row, prefix + "ORRES", prefix + "ORRESU", cut);
    }
    for (SourceOverride cell : row.cells()) {
      boolean fraction = cell.value().indexOf('.') >= 0 || cell.value().indexOf(',') >= 0;
      if (fraction && verdictOn(domain, cell).open() && kindOf(cell) == IdentifierKind.AGE) {
        replace(row, cell.name(), IdentifierRule.withoutDecimals(cell.value()), cut);
      }
    }
  }

  private void coarsen(SourceRow row, String name, String unitName, Map<SourceValue, String> cut) {
    String unit = row.get(unitName);
    if (!row.get(name).isEmpty() && !units.knows(unit) && rule.speaksOfDays(unit)) {
      row.stop(name, Fate.WITHHELD, EXACT_AGE);
      row.stop(unitName, Fate.WITHHELD, EXACT_AGE);
    } else if (coarsenNumber(row, name, unit, cut)) {
      replace(row, unitName, YEARS, cut);
    }
  }

  /** Returns whether the number has become one of years. */
  private boolean coarsenNumber(
      SourceRow row, String name, String unit, Map<SourceValue, String> cut) {
    BigDecimal age = row.get(name).isEmpty() ? null : SdtmDecimals.parse(row.get(name));
    AgeUnits.WholeAge whole = age == null ? null : units.coarsen(age, unit);
    if (whole != null) {
      replace(row, name, whole.number().toPlainString(), cut);
    }
    return whole != null && whole.turnedToYears();
  }

  private static void replace(
      SourceRow row, String name, String text, Map<SourceValue, String> cut) {
    SourceOverride cell = row.cell(name);
    if (cell != null && !cell.value().equals(text)) {
      row.put(cell.withValue(text), List.of());
      row.values(name).forEach(value -> cut.put(value, IdentifierRule.WHOLE_AGE));
    }
  }
}

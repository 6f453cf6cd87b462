package org.dm1bridge.core.internal.privacy;

import static org.apache.commons.lang3.StringUtils.isBlank;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.AgeUnits;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.field.FieldDescription;
import org.dm1bridge.core.spi.privacy.field.FieldDescription.Shape;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.privacy.field.Suspicion;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Applies the identifier rule to one FHIR value and the question that it answers. Thread-safe. */
final class AnswerScreen {
  /** What is to become of a value. */
  enum Action {
    KEEP,
    COARSEN,
    WITHHOLD
  }

  /** All that is known of the question: an Observation's code, or a response's item. */
  record Prompt(String name, List<String> codes, List<String> labels, List<String> headings) {}

  private final IdentifierRule rule;
  private final AgeUnits units;
  private final List<Pattern> patterns = new ArrayList<>();
  private final Set<String> identifierCodes = new HashSet<>();
  private final Set<String> ageCodes = new HashSet<>();
  private final Memoizer<String, Boolean> listedLabels =
      new Memoizer<>(label -> patterns.stream().anyMatch(pattern -> pattern.matcher(label).find()));

  AnswerScreen(MappingFiles files) {
    rule = new IdentifierRule(files);
    units = new AgeUnits(files);
    files.rows("fhir/age-observations.csv").forEach(row -> ageCodes.add(row.get("code")));
    for (TableRow row : files.rows("fhir/identifying-observations.csv")) {
      try {
        if (!row.get("label").isEmpty()) {
          patterns.add(Pattern.compile(row.get("label"), Pattern.CASE_INSENSITIVE));
        } else if (!row.get("code").isEmpty()) {
          identifierCodes.add(row.get("code"));
        }
      } catch (PatternSyntaxException e) {
        throw row.mistake("label", e.getDescription() + ".");
      }
    }
  }

  /** A quick test that most results fail: a code, or a measurement of anything but time. */
  boolean mayIdentify(Type value) {
    if (value instanceof Quantity quantity) {
      String unit = unitOf(quantity);
      return quantity.getValue() != null
          && (unit.isEmpty()
              || units.knows(unit)
              || (isBlank(quantity.getCode()) && rule.speaksOfTime(unit)));
    }
    return textOf(value) != null;
  }

  /** Judges a value that {@link #mayIdentify}, and tells the record of it if it is withheld. */
  Action judge(Prompt prompt, Type value, SubjectRecord record) {
    String text = Objects.requireNonNullElse(textOf(value), "");
    boolean timed = value instanceof Quantity quantity && !unitOf(quantity).isEmpty();
    Shape shape = shapeOf(value);
    IdentifierKind kind =
        prompt.codes().stream().anyMatch(ageCodes::contains) ? IdentifierKind.AGE : null;
    boolean listed = !timed && prompt.codes().stream().anyMatch(identifierCodes::contains);
    for (String label : prompt.labels()) {
      listed |= !timed && listedLabels.get(label);
      Suspicion found =
          rule.verdict(
              new FieldDescription(prompt.name(), label, "", shape, prompt.headings(), "", ""),
              text);
      if (found != null
          && (kind == null || kind == IdentifierKind.AGE)
          && (!timed || found.kind().isAge())) {
        kind = found.kind();
      }
    }
    if (kind != null && kind.isAge() && !listed) {
      return judgeAge(kind, value, text);
    }
    if (kind == null && listed) {
      kind = shape == Shape.DATE ? IdentifierKind.BIRTH_DATE : rule.kindOfListed(text);
    }
    // A written contact is found by the search of free text, which does not read numbers.
    if (kind == null
        && shape == Shape.NUMBER
        && !(value instanceof Quantity)
        && rule.contactKind(String.join(" ", prompt.labels()), text) != null) {
      kind = IdentifierKind.NUMBER;
    }
    if (kind == null) {
      return Action.KEEP;
    }
    if (value instanceof BaseDateTimeType born) {
      record.birthDates().add(born);
    } else {
      rule.noteWithheld(kind, text, record);
    }
    return Action.WITHHOLD;
  }

  private Action judgeAge(IdentifierKind kind, Type value, String text) {
    if (value instanceof Quantity quantity && units.knows(unitOf(quantity))) {
      return units.coarsen(quantity.getValue(), unitOf(quantity)) == null
          ? Action.KEEP
          : Action.COARSEN;
    }
    // Without a unit that can be changed, an age in years under this label would be misread.
    if (kind == IdentifierKind.AGE_IN_DAYS
        || rule.speaksOfDays(value instanceof Quantity quantity ? unitOf(quantity) : text)) {
      return Action.WITHHOLD;
    }
    return value instanceof BaseDateTimeType || IdentifierRule.withoutDecimals(text).equals(text)
        ? Action.KEEP
        : Action.COARSEN;
  }

  /** Makes whole an age that was judged so. */
  void coarsen(Type age) {
    if (age instanceof Quantity quantity) {
      AgeUnits.WholeAge whole =
          Objects.requireNonNull(units.coarsen(quantity.getValue(), unitOf(quantity)));
      quantity.getValueElement().removeExtension(Fhir.SPELLING);
      quantity.setValue(whole.number());
      if (whole.turnedToYears()) {
        quantity.setSystem(Fhir.UCUM).setCode("a").setUnit("a");
      }
    } else if (age instanceof DecimalType number) {
      number.removeExtension(Fhir.SPELLING);
      number.setValue(new BigDecimal(number.getValue().toBigInteger()));
    } else if (age instanceof StringType text) {
      text.setValue(IdentifierRule.withoutDecimals(text.getValue()));
    } else if (age instanceof CodeableConcept concept) {
      concept.setText(IdentifierRule.withoutDecimals(concept.getText()));
    }
  }

  private static String unitOf(Quantity quantity) {
    return Objects.requireNonNullElse(
        quantity.getCode(), Objects.requireNonNullElse(quantity.getUnit(), ""));
  }

  private static Shape shapeOf(Type value) {
    if (value instanceof BaseDateTimeType) {
      return Shape.DATE;
    }
    return value instanceof StringType || value instanceof CodeableConcept
        ? Shape.TEXT
        : Shape.NUMBER;
  }

  private static @Nullable String textOf(Type value) {
    if (value instanceof CodeableConcept concept) {
      return concept.hasCoding() ? null : concept.getText();
    }
    if (value instanceof Quantity quantity) {
      return quantity.getValueElement().getValueAsString();
    }
    boolean written =
        value instanceof StringType
            || value instanceof IntegerType
            || value instanceof DecimalType
            || value instanceof BaseDateTimeType;
    return written ? value.primitiveValue() : null;
  }
}

package org.dm1bridge.core.internal.privacy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.finding.Finding;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.dm1bridge.core.internal.table.MappingFiles;
import org.dm1bridge.core.internal.table.TableRow;
import org.dm1bridge.core.internal.text.Memo;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Withholds the Observations and components that record an identifier, such as a name or an
 * address. Thread-safe.
 */
final class IdentifyingObservations {
  private static final String WHY = "a direct identifier";
  private static final Pattern AGE = Pattern.compile("(?i)^age\\b");
  private static final Set<String> FINER_THAN_MONTHS = Set.of("h", "d", "wk");
  private static final Finding WITHHELD =
      Finding.warning(
          "identifying-observation",
          "This Observation, or a component of it, records an identifier, so that was withheld.");

  private final List<Pattern> labels = new ArrayList<>();
  private final Set<String> codes = new HashSet<>();
  private final Memo<String, Boolean> identifyingLabels =
      new Memo<>(label -> labels.stream().anyMatch(pattern -> pattern.matcher(label).find()));

  IdentifyingObservations(MappingFiles files) {
    for (TableRow row : files.rows("fhir/identifying-observations.csv")) {
      try {
        if (row.get("label").isEmpty()) {
          codes.add(row.get("code"));
        } else {
          labels.add(Pattern.compile(row.get("label"), Pattern.CASE_INSENSITIVE));
        }
      } catch (PatternSyntaxException e) {
        throw row.mistake("label", e.getDescription() + ".");
      }
    }
  }

  void apply(SubjectRecord record) {
    List<Observation> whole = new ArrayList<>();
    for (Observation observation : record.all(Observation.class)) {
      boolean own = identifies(observation.getCode(), observation.getValue(), record);
      Predicate<ObservationComponentComponent> part =
          component -> {
            boolean found = identifies(component.getCode(), component.getValue(), record);
            if (found) {
              record.ledger().remove(component, Fate.WITHHELD, WHY);
            }
            return found;
          };
      int parts = observation.hasComponent() ? observation.getComponent().size() : 0;
      if (!own && parts > 0) {
        record.edit(observation, panel -> panel.getComponent().removeIf(part));
      }
      if (own || (parts > 0 && observation.getComponent().size() < parts)) {
        record.report(WITHHELD, observation, null);
      }
      if (own) {
        whole.add(observation);
      }
    }
    record.remove(whole, Fate.WITHHELD, WHY);
  }

  private boolean identifies(CodeableConcept code, @Nullable Type value, SubjectRecord record) {
    if (value instanceof Quantity quantity) {
      // An age in days, with its date, is a birth date.
      return quantity.hasCode()
          && FINER_THAN_MONTHS.contains(quantity.getCode())
          && words(code).anyMatch(label -> AGE.matcher(label).find());
    }
    boolean written =
        value instanceof StringType
            || value instanceof IntegerType
            || value instanceof DateTimeType
            || (value instanceof CodeableConcept concept && !concept.hasCoding());
    boolean found =
        written
            && (code.getCoding().stream().anyMatch(coding -> codes.contains(coding.getCode()))
                || words(code).anyMatch(identifyingLabels::get));
    if (found && value instanceof DateTimeType born) {
      record.birthDates().add(born);
    }
    if (found && value instanceof StringType text) {
      record.secrets().add(text.getValue());
    }
    return found;
  }

  private static Stream<String> words(CodeableConcept code) {
    return Stream.concat(
        Stream.ofNullable(code.getText()),
        code.getCoding().stream().map(Coding::getDisplay).filter(Objects::nonNull));
  }
}

package org.dm1bridge.core.tabular.convert;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A length such as 35+6, as two components of an Observation. The code list names them by their
 * units, wk and d.
 */
final class WeeksDaysConverter implements Converter {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,2})(?: ?\\+ ?([0-6]))?");

  private final CodeList.Choice weeks;
  private final CodeList.Choice days;

  WeeksDaysConverter(ElementType type, CodeList parts) {
    ConverterRegistry.require(type, "the Observation itself, $this", Observation.class);
    weeks = part(parts, "wk");
    days = part(parts, "d");
  }

  private static CodeList.Choice part(CodeList parts, String unit) {
    CodeList.Choice part = parts.withValue(unit);
    if (part == null) {
      throw TableMistakes.of(
          "the code list " + parts.name() + " needs a row with the value " + unit + ".");
    }
    return part;
  }

  @Override
  public Base write(String text, Context context) throws InvalidValueException {
    Matcher length = LENGTH.matcher(text);
    if (!length.matches()) {
      throw new InvalidValueException("invalid-value", "Write this as weeks+days, such as 35+6.");
    }
    Observation parts = new Observation();
    add(parts, weeks, length.group(1));
    if (length.group(2) != null) {
      add(parts, days, length.group(2));
    }
    return parts;
  }

  private static void add(Observation parts, CodeList.Choice part, String count) {
    Quantity length =
        new Quantity(Integer.parseInt(count)).setUnit(part.label()).setSystem(Fhir.UCUM);
    Coding code = new Coding(part.system(), part.code(), null);
    parts.addComponent().setCode(new CodeableConcept(code)).setValue(length.setCode(part.value()));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    Quantity whole = find(element, weeks);
    Quantity rest = find(element, days);
    if (whole != null
        && rest != null) { // One cell holds both, and names only the weeks as its source.
      context.record().ledger().excuse((Observation) element, rest);
    }
    String plusDays = rest == null ? "" : "+" + rest.getValue().toPlainString();
    return whole == null ? null : Text.of(whole.getValue().toPlainString() + plusDays, whole);
  }

  private static @Nullable Quantity find(Base element, CodeList.Choice part) {
    for (ObservationComponentComponent component : ((Observation) element).getComponent()) {
      if (component.getCode().hasCoding(part.system(), part.code())
          && component.getValue() instanceof Quantity count
          && count.hasValue()
          && part.value().equals(count.getCode())) {
        return count;
      }
    }
    return null;
  }
}

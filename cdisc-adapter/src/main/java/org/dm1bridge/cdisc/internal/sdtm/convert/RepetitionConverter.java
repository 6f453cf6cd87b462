package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Timing;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A Timing's repeat as a dosing frequency. The code list spells each as times/period/unit: 1/6/h is
 * Q6H.
 */
final class RepetitionConverter implements SdtmConverter {
  private static final int DAYS_IN_WEEK = 7;

  private final CodeList list;

  RepetitionConverter(CodeList list) {
    for (CodeList.Choice choice : list.choices()) {
      if (!choice.code().matches("\\d{1,4}/\\d{1,4}/(s|min|h|d|wk|mo|a)")) {
        throw TableMistakes.of(
            "write the code of %s in the list %s as times/period/unit, such as 1/6/h."
                .formatted(choice.value(), list.name()));
      }
    }
    this.list = list;
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    CodeList.Choice choice = list.withValue(text);
    if (choice == null) {
      return null;
    }
    String[] parts = choice.code().split("/", -1);
    return new Timing.TimingRepeatComponent()
        .setFrequency(Integer.parseInt(parts[0]))
        .setPeriod(new BigDecimal(parts[1]))
        .setPeriodUnit(Timing.UnitsOfTime.fromCode(parts[2]));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Timing.TimingRepeatComponent repeat)
        || repeat.getPeriod() == null
        || repeat.getPeriodUnit() == null
        // A frequency that is masked is not the default of once.
        || Elements.children(repeat).stream()
            .anyMatch(part -> part.isPrimitive() && Fhir.isAbsent(part))) {
      return null;
    }
    String times =
        (repeat.hasFrequency() ? repeat.getFrequencyElement().getValueAsString() : "1")
            + (repeat.hasFrequencyMax()
                ? "-" + repeat.getFrequencyMaxElement().getValueAsString()
                : "");
    String period =
        SdtmDecimals.plain(repeat.getPeriod())
            + (repeat.getPeriodMax() == null
                ? ""
                : "-" + SdtmDecimals.plain(repeat.getPeriodMax()));
    CodeList.Choice choice =
        list.withCode(null, times + "/" + period + "/" + repeat.getPeriodUnit().toCode());
    String unit = repeat.getPeriodUnit().getDisplay().toUpperCase(Locale.ROOT);
    List<String> days =
        repeat.getDayOfWeek().stream()
            .filter(day -> day.getValue() != null)
            .map(day -> day.getValue().toCode().toUpperCase(Locale.ROOT))
            .distinct()
            .toList();
    // Once a day on three days of the week is not QD.
    boolean restricted =
        !days.isEmpty()
            && (repeat.getPeriodUnit() == Timing.UnitsOfTime.WK
                ? !times.equals(Integer.toString(days.size()))
                : days.size() < DAYS_IN_WEEK);
    String words = times + " PER " + (period.equals("1") ? unit : period + " " + unit + "S");
    if (restricted) {
      return Text.of(words + " ON " + String.join(", ", days), repeat);
    }
    return Text.of(choice == null ? words : choice.value(), repeat);
  }
}

package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.math.BigDecimal;
import java.util.Locale;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.tabular.convert.DoseFrequency;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Timing;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A Timing's repeat as a dosing frequency. The code list spells each as times/period/unit: 1/6/h is
 * Q6H.
 */
final class RepetitionConverter implements SdtmConverter {
  private final CodeList list;
  private final DoseFrequency.Reader frequencies;

  RepetitionConverter(Arguments row) {
    list = row.list();
    frequencies = new DoseFrequency.Reader(row.terminology());
    for (CodeList.Choice choice : list.choices()) {
      if (!choice.code().matches(DoseFrequency.ONCE + "|\\d{1,4}/\\d{1,4}/(s|min|h|d|wk|mo|a)")) {
        throw TableMistakes.of(
            "write the code of %s in the list %s as times/period/unit, such as 1/6/h."
                .formatted(choice.value(), list.name()));
      }
    }
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    CodeList.Choice choice = list.withValue(text);
    if (choice == null || choice.code().equals(DoseFrequency.ONCE)) {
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
    if (!(element instanceof Timing.TimingRepeatComponent repeat)) {
      return null;
    }
    DoseFrequency frequency = frequencies.ofCourse(repeat, context.resource());
    if (frequency == null) {
      return null;
    }
    CodeList.Choice choice = list.withCode(null, frequency.code());
    if (choice != null || frequency.unit() == null) {
      return choice == null ? null : Text.of(choice.value(), repeat);
    }
    String words = inWords(frequency.times(), frequency.period(), frequency.unit());
    String days = String.join(", ", frequency.days()).toUpperCase(Locale.ROOT);
    return Text.of(days.isEmpty() ? words : words + " ON " + days, repeat);
  }

  static String inWords(String times, String period, Timing.UnitsOfTime unit) {
    String name = unit.getDisplay().toUpperCase(Locale.ROOT);
    return times + " PER " + (period.equals("1") ? name : period + " " + name + "S");
  }
}

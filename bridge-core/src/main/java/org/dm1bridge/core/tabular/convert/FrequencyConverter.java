package org.dm1bridge.core.tabular.convert;

import org.dm1bridge.core.spi.terminology.CodeList;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Timing.TimingRepeatComponent;
import org.jspecify.annotations.Nullable;

/**
 * Reads how often a drug is taken as a value of a list of {@linkplain DoseFrequency#code codes}.
 */
final class FrequencyConverter implements Converter {
  private final CodeList list;
  private final DoseFrequency.Reader frequencies;

  FrequencyConverter(Arguments row) {
    ConverterRegistry.require(row.type(), "a Timing's repeat", TimingRepeatComponent.class);
    list = row.list();
    frequencies = new DoseFrequency.Reader(row.terminology());
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    return null;
  }

  @Override
  public boolean canWrite() {
    return false;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof TimingRepeatComponent repeat)) {
      return null;
    }
    DoseFrequency frequency = frequencies.ofCourse(repeat, context.resource());
    CodeList.Choice choice = frequency == null ? null : list.withCode(null, frequency.code());
    return choice == null ? null : Text.of(choice.value(), repeat);
  }
}

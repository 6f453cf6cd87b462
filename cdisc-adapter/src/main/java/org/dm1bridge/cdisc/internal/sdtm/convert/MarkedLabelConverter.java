package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.jspecify.annotations.Nullable;

/**
 * A label with a mark that says what it stands for, as in "Penicillin (allergy)". Its codes column
 * has the mark, and after each "|" a part of a word by which a label says so itself.
 */
final class MarkedLabelConverter implements SdtmConverter {
  private final String mark;
  private final List<String> stems;

  MarkedLabelConverter(String codes) {
    List<String> parts = Stream.of(codes.split("\\|", -1)).map(String::strip).toList();
    mark = " " + parts.get(0);
    stems = parts.subList(1, parts.size());
  }

  @Override
  public Base write(String text, Context context) {
    return new CodeableConcept().setText(Strings.CS.removeEnd(text, mark));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof CodeableConcept concept)) {
      return null;
    }
    String label = CodeableConcepts.label(concept);
    boolean plain =
        label.isEmpty() || stems.stream().anyMatch(label.toLowerCase(Locale.ROOT)::contains);
    return Text.of(plain ? label : label + mark, concept);
  }
}

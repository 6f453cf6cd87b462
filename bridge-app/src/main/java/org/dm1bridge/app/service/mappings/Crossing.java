package org.dm1bridge.app.service.mappings;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.SdtmCrosswalk;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.redcap.MappedField;

/**
 * One line of the mapping reference: a REDCap field, its FHIR elements and its SDTM variables. The
 * field is "" for an element that only SDTM has.
 *
 * @param variables where the field is known to go, as in {@code LB.LBORRES}
 * @param candidates where its elements may go besides, depending on the resource's code and dates
 */
public record Crossing(
    String form,
    String field,
    String label,
    List<String> elements,
    List<String> variables,
    List<String> candidates) {
  /** Every REDCap field in the dictionary's order, and then the variables that none reaches. */
  static List<Crossing> all(Terminology terminology) {
    SdtmCrosswalk sdtm = new SdtmCrosswalk(terminology);
    List<Crossing> lines = new ArrayList<>();
    for (MappedField field : MappedField.all(terminology)) {
      String name = field.name();
      lines.add(
          new Crossing(
              field.form(),
              name,
              field.label(),
              field.elements(),
              sdtm.variables(name),
              sdtm.candidates(name)));
    }
    sdtm.unreached()
        .forEach(
            (element, names) ->
                lines.add(
                    new Crossing("", "", "", List.of(element), List.copyOf(names), List.of())));
    return lines;
  }

  /**
   * How well it matches words in lower case: 0 for a whole name, up to 2 for a candidate, or -1 for
   * not at all.
   */
  int rank(List<String> words) {
    String sure =
        (String.join(" ", form, field, label) + " " + elements + variables)
            .toLowerCase(Locale.ROOT);
    String all = sure + candidates.toString().toLowerCase(Locale.ROOT);
    if (!words.stream().allMatch(all::contains)) {
      return -1;
    }
    boolean named =
        words.size() == 1
            && Stream.of(List.of(field), elements, variables)
                .flatMap(List::stream)
                .map(name -> "." + name.toLowerCase(Locale.ROOT))
                .anyMatch(name -> name.endsWith("." + words.get(0)));
    return named ? 0 : words.stream().allMatch(sure::contains) ? 1 : 2;
  }
}

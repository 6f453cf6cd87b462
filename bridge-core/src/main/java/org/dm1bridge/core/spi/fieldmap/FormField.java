package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A field of a REDCap dictionary, as the field map sees it. Texts have no markup, and what is
 * unknown is "".
 *
 * @param section the nearest section header at or above the field, within its form
 * @param type as in the dictionary: text, radio, checkbox, yesno, calc, descriptive and so on
 * @param validation as in the dictionary: date_dmy, number, time and so on
 * @param choices each code's label, also for yesno and truefalse
 * @param formula a calculation, or an ontology search such as {@code BIOPORTAL:LOINC}
 * @param values some distinct values from the records, if there are any and they may be seen
 */
public record FormField(
    String name,
    String form,
    String section,
    String type,
    String validation,
    String label,
    String note,
    Map<String, String> choices,
    String formula,
    String min,
    String max,
    String branching,
    String annotation,
    List<String> values) {

  /** The export column of one of a checkbox's choices. */
  public String checkboxColumn(String code) {
    return checkboxColumn(name, code);
  }

  public static String checkboxColumn(String field, String code) {
    return field + "___" + code.toLowerCase(Locale.ROOT).replace('-', '_').replace('.', '_');
  }

  public boolean isCheckbox() {
    return type.equals("checkbox");
  }

  /** Whether it is validated as a date, with or without a time. */
  public boolean isDate() {
    return validation.startsWith("date");
  }

  public boolean isNumber() {
    return validation.startsWith("number")
        || validation.equals("integer")
        || type.equals("calc")
        || type.equals("slider");
  }
}

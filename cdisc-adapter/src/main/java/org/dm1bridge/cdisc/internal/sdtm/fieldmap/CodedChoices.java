package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** Recognises the codes of a terminology among a field's choices, and in an ontology search. */
final class CodedChoices {
  private static final Pattern LOINC = Pattern.compile("\\d{3,7}-\\d");
  private static final Pattern MEDDRA = Pattern.compile("100\\d{5}");

  /** The two digits before the check digit say that the code is a concept's. */
  private static final Pattern SNOMED = Pattern.compile("[1-9]\\d{2,14}[01]0\\d");

  /** Shorter codes are a form's own, such as 99 for "other", in any list. */
  private static final int SHORTEST = 5;

  private static final int[] VERHOEFF_STEP = {1, 5, 7, 6, 2, 8, 3, 0, 9, 4};

  private CodedChoices() {}

  /**
   * The coding of each choice that has one. A code without a prefix counts only if all the field's
   * long codes are valid in one system, so that a form's own numbering does not pass for it.
   */
  static Map<String, Coding> of(FormField field, CodeSystems systems) {
    Map<String, Coding> codings = new HashMap<>();
    List<String> bare = new ArrayList<>();
    for (String code : field.choices().keySet()) {
      Coding prefixed = systems.decode(code);
      if (prefixed != null) {
        codings.put(code, prefixed);
      } else if (code.length() >= SHORTEST && code.chars().anyMatch(c -> c >= '0' && c < '9')) {
        bare.add(code);
      }
    }
    String system =
        bare.stream().allMatch(MEDDRA.asMatchPredicate())
            ? "meddra"
            : bare.stream().allMatch(CodedChoices::isLoinc)
                ? "loinc"
                : bare.stream().allMatch(CodedChoices::isSnomed) ? "snomed" : null;
    if (system != null) {
      bare.forEach(code -> codings.put(code, new Coding(systems.url(system), code, null)));
    }
    return codings;
  }

  /** The system whose codes a field takes from an ontology search such as BIOPORTAL:HP, or null. */
  static CodeSystems.@Nullable Entry searchedIn(FormField field, CodeSystems systems) {
    String ontology =
        StringUtils.substringAfter(field.formula(), ':').strip().toLowerCase(Locale.ROOT);
    return !field.type().equals("text")
        ? null
        : systems.all().stream()
            .filter(system -> system.prefixes().contains(ontology))
            .findFirst()
            .orElse(null);
  }

  /** LOINC's check digit is Luhn's. */
  private static boolean isLoinc(String code) {
    if (!LOINC.matcher(code).matches()) {
      return false;
    }
    String digits = code.replace("-", "");
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int digit = (digits.charAt(digits.length() - 1 - i) - '0') * (1 + i % 2);
      sum += digit / 10 + digit % 10;
    }
    return sum % 10 == 0;
  }

  /** SNOMED CT's check digit is Verhoeff's, which multiplies in the dihedral group of order 10. */
  private static boolean isSnomed(String code) {
    if (!SNOMED.matcher(code).matches()) {
      return false;
    }
    int check = 0;
    for (int i = 0; i < code.length(); i++) {
      int digit = code.charAt(code.length() - 1 - i) - '0';
      for (int turn = 0; turn < i % 8; turn++) {
        digit = VERHOEFF_STEP[digit];
      }
      int rotation = Math.floorMod(check < 5 ? check + digit : check - digit, 5);
      check = rotation + ((check < 5) == (digit < 5) ? 0 : 5);
    }
    return check == 0;
  }
}

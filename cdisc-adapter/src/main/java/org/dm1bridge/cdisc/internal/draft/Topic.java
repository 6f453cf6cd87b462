package org.dm1bridge.cdisc.internal.draft;

import java.util.Map;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;

/** The test or term that a field is about. */
record Topic(String domain, String name) {
  /** The domains whose rows are named by a term, with the ending of the variable that holds it. */
  private static final Map<String, String> TERMS =
      Map.of(
          "AE", "TERM", "MH", "TERM", "HO", "TERM", "CE", "TERM", "DS", "TERM", "CM", "TRT", "PR",
          "TRT", "SU", "TRT");

  static Topic of(Meaning meaning) {
    return new Topic(meaning.domain(), meaning.name());
  }

  static boolean isFindings(String domain) {
    return !domain.equals("DM") && !TERMS.containsKey(domain);
  }

  /** The variable that names the row of a long form, such as AETERM or LBTEST. */
  static Variable variableOf(String domain) {
    return Variable.of(domain, domain + TERMS.getOrDefault(domain, "TEST"));
  }

  /** One of its variables, which may be written with -- for the domain. */
  Variable variable(String variable) {
    return new Variable(domain, name, variable.replace("--", domain), false);
  }
}

package org.dm1bridge.cdisc.internal.cdash.write;

import java.util.List;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;

/**
 * One filled row of a form.
 *
 * @param values one for each of the form's variables, with dates in ISO 8601
 * @param visit its visit's number, or ""
 */
record FormRow(CdashForm form, List<String> values, String visit) {
  String subject() {
    return values.get(2);
  }
}

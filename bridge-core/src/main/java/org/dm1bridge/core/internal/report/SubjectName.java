package org.dm1bridge.core.internal.report;

import static com.google.common.base.Strings.nullToEmpty;

import org.dm1bridge.core.spi.finding.Finding;

/**
 * A subject as the page names them: by record id if that may be shown, else by pseudonym.
 *
 * @param alias the pseudonym or USUBJID where it is not made of the record id, and otherwise ""
 */
record SubjectName(String name, String alias) {
  static SubjectName of(Finding finding) {
    String pseudonym = nullToEmpty(finding.subject());
    String id = finding.source() == null ? "" : finding.source().recordId();
    return id.isEmpty()
        ? new SubjectName(pseudonym, "")
        : new SubjectName(
            "Record " + id, pseudonym.equals(id) || pseudonym.endsWith("-" + id) ? "" : pseudonym);
  }

  String words() {
    return alias.isEmpty() ? name : name + " (" + alias + ")";
  }
}

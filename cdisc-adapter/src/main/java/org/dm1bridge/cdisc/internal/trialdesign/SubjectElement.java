package org.dm1bridge.cdisc.internal.trialdesign;

import java.time.LocalDate;

/**
 * An element that a subject went through: a row of SE. Its code, name, order and epoch are those of
 * TA.
 */
public record SubjectElement(
    String code, String name, int order, String epoch, LocalDate start, LocalDate end) {

  SubjectElement until(LocalDate day) {
    return new SubjectElement(code, name, order, epoch, start, day);
  }
}

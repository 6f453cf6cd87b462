package org.dm1bridge.core.tabular.convert;

import org.dm1bridge.core.spi.finding.Finding;

/** Why a cell cannot become an element. It is an expected outcome, so it carries no stack trace. */
public final class InvalidValueException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String code;

  /** A finding's code, and its message: what is wrong and how to mend it, without the value. */
  public InvalidValueException(String code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  public Finding asError() {
    return Finding.error(code, String.valueOf(getMessage()));
  }

  public Finding asWarning() {
    return Finding.warning(code, String.valueOf(getMessage()));
  }
}

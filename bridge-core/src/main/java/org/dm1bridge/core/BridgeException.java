package org.dm1bridge.core;

/** Why nothing could be done, in words for the user: what is wrong, where, and how to mend it. */
public class BridgeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The code of a refusal that was made without one. */
  private static final String UNSPECIFIED = "refused";

  private final String code;

  public BridgeException(String message) {
    this(UNSPECIFIED, message);
  }

  public BridgeException(String message, Throwable cause) {
    this(UNSPECIFIED, message, cause);
  }

  /** A refusal with a code that the manual's list of findings explains. */
  public BridgeException(String code, String message) {
    super(message);
    this.code = code;
  }

  /** The same, for a refusal that another failure led to. */
  public BridgeException(String code, String message, Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** A stable name for the kind of refusal, such as {@code unreadable-input}. */
  public String code() {
    return code;
  }
}

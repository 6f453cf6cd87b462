package org.dm1bridge.redcap.internal.api;

import java.util.List;
import org.dm1bridge.core.BridgeException;

/** A request that REDCap did not carry out, or whose outcome is not known. */
public final class RedcapException extends BridgeException {
  private static final long serialVersionUID = 1L;

  /** What can be done about it. */
  enum Remedy {
    /** The same request may succeed later. */
    RETRY,
    /** A request about fewer records may succeed. */
    SPLIT,
    /** None: a wrong token, say. */
    NONE
  }

  private final Remedy remedy;
  private final transient List<CellError> cells;

  RedcapException(Remedy remedy, String message) {
    this(remedy, message, List.of());
  }

  RedcapException(Remedy remedy, String message, List<CellError> cells) {
    super("server-failed", message);
    this.remedy = remedy;
    this.cells = cells;
  }

  Remedy remedy() {
    return remedy;
  }

  List<CellError> cells() {
    return cells;
  }

  /** Whether it is about the records in the request, so that requests about others may succeed. */
  boolean isAboutRecords() {
    return remedy == Remedy.SPLIT;
  }
}

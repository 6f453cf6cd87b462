package org.dm1bridge.core.tabular.path;

/** What came of writing an element. */
public enum PutResult {
  WRITTEN,
  /** Another value holds the place, and was left as it is. */
  TAKEN,
  /** The period would end before it starts. */
  BACKWARDS
}

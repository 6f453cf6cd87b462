package org.dm1bridge.cdisc.internal.draft;

import org.jspecify.annotations.Nullable;

/** Reads one kind of evidence. Fields come in order, so those above have their proposals. */
interface Recogniser {
  /** What the field means, or null to leave it to the next recogniser. */
  @Nullable Proposal recognise(Question question);
}

package org.dm1bridge.cdisc.internal.check;

import org.dm1bridge.core.spi.finding.Finding;

/** How serious it is to break a conformance rule. */
enum RuleLevel {
  /** The datasets contradict themselves. Always an error. */
  STRUCTURE,
  /** A regulator would reject it. A conversion only warns, since the fault is in its source. */
  DATA,
  /** Worth a look, and a line in the reviewer's guide. */
  ADVICE,
  /** Expected in a registry. */
  NOTE;

  Finding finding(String code, String message, boolean converting) {
    return switch (this) {
      case STRUCTURE -> Finding.error(code, message);
      case DATA -> converting ? Finding.warning(code, message) : Finding.error(code, message);
      case ADVICE -> Finding.warning(code, message);
      case NOTE -> Finding.info(code, message);
    };
  }
}

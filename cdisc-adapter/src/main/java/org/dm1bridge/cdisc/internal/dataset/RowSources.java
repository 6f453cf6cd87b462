package org.dm1bridge.cdisc.internal.dataset;

import org.dm1bridge.core.spi.finding.Finding;

/** Ties a finding about a finished row back to the form in which its data was entered. */
public interface RowSources {
  RowSources NONE = (finding, dataset, row) -> finding;

  /** The finding with its source, if that is known. Thread-safe. */
  Finding locate(Finding finding, Dataset dataset, String[] row);
}

package org.dm1bridge.core.tabular;

import org.dm1bridge.core.spi.hub.SourceValue;
import org.jspecify.annotations.Nullable;

/**
 * A non-empty cell on its way into the hub.
 *
 * @param value its line of the ledger, or null for a key, which is not a value
 */
public record SourceCell(String text, @Nullable SourceValue value) {}

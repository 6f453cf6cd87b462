package org.dm1bridge.redcap.internal.hub;

import org.dm1bridge.core.internal.hub.SourceValue;
import org.dm1bridge.redcap.internal.project.Column;

/**
 * A cell of a form that is on its way to the hub.
 *
 * @param text in the engine's spelling, or the missing-data code
 * @param missing whether the text is a missing-data code
 * @param coarsened whether the text is an age that has lost its decimals
 */
record Entry(Column column, String text, boolean missing, boolean coarsened, SourceValue value) {}

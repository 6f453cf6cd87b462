package org.dm1bridge.redcap.internal.tohub;

import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;

/**
 * A cell of a form that is on its way to the hub.
 *
 * @param text in the engine's spelling, or the missing-data code
 * @param missing whether the text is a missing-data code
 * @param coarsened whether the text is an age that has lost its decimals
 */
record FormCell(
    ExportColumn column, String text, boolean missing, boolean coarsened, SourceValue value) {
  String name() {
    return column.name();
  }

  Field field() {
    return column.field();
  }
}

package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import org.dm1bridge.core.spi.terminology.Terminology;

/** Proposes what fields mean in SDTM. It is found with {@code ServiceLoader}. */
public interface FieldMapDrafter {
  /**
   * One row for each field, in their order. The same fields always give the same rows.
   *
   * @param fields a dictionary's fields in its order, without the record id
   */
  List<FieldMapping> draft(List<FormField> fields, Terminology terminology);
}

package org.dm1bridge.core.tabular.fieldmap;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * Compiles a field map onto the tables of SDTM's domains. It is found with {@code ServiceLoader}.
 */
public interface FieldMapCompiler {
  /**
   * Compiles the targets that are variables. Those with a mistake are left out.
   *
   * @param fields the project's, in its order
   * @param mistakes hears of each row that cannot be applied, with the reason
   * @param warnings hears of what looks wrong in a row that is applied
   */
  MappedForms compile(
      FieldMap map,
      List<FormField> fields,
      Run run,
      BiConsumer<FieldMapping, String> mistakes,
      Consumer<Finding> warnings);
}

package org.dm1bridge.core.tabular.route;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.junit.jupiter.api.Test;

class TargetTablesTest {
  @Test
  void aFolderWithoutTablesIsRefused() {
    Terminology terminology = new Terminology(new MappingFiles(null));
    assertThatThrownBy(
            () -> TargetTables.load("misspelt", terminology, ConverterRegistry.standard()))
        .hasMessageContaining("no mapping tables in misspelt");
  }
}

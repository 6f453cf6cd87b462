package org.dm1bridge.cdisc.internal.sdtm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.junit.jupiter.api.Test;

class DomainClassesTest {
  private final DomainTables domains =
      new Tabulator(new HubRecord(), null, new Terminology(new MappingFiles(null)), Study.NONE)
          .domains();

  @Test
  void everyDomainOfTheGuideHasATableThatIsCompiledWhenItIsMet() {
    assertThat(domains.all()).extracting(Domain::name).contains("LB").doesNotContain("EX");
    for (TableRow row : new MappingFiles(null).rows("cdisc/standard/datasets.csv")) {
      String name = row.get("name");
      boolean isDomain = !row.get("class").equals("Trial Design") && !name.equals("SUPPQUAL");
      assertThat(domains.named(name) != null).as(name).isEqualTo(isDomain);
    }
    for (String name :
        List.of("DI", "DO", "DT", "DU", "DX", "DE", "DR", "POOLDEF", "APRELSUB", "APDM", "APLB")) {
      assertThat(domains.named(name)).as(name).isNotNull();
    }
    assertThat(domains.named("XA")).isNull();
    assertThat(domains.tables().routes("MedicationAdministration"))
        .extracting(route -> route.table().name())
        .containsExactly("CM");
  }
}

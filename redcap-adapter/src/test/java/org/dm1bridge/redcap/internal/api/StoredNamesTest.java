package org.dm1bridge.redcap.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.junit.jupiter.api.Test;

/** Sync jobs store these texts or their hashes. A change here needs a migration. */
class StoredNamesTest {
  @Test
  void aFormInstancesNameLeadsBackToItsRow() {
    Map.of(
            "f//",
            RowKey.BASE,
            "f/e/2",
            new RowKey("e", "f", "2"),
            "f/e#3/",
            new RowKey("e", "", "3"))
        .forEach(
            (name, row) -> {
              assertThat(new FormInstance("f", row).name()).isEqualTo(name);
              assertThat(FormInstance.parse(name).key()).isEqualTo(row);
            });
  }

  @Test
  void aProjectsDefinitionKeepsItsSpelling() {
    Project.Layout layout =
        new Project.Layout(
            Map.of("e", "Visit"), Map.of("e", Set.of("f")), Map.of("UNK", "Unknown"), true, false);
    RemoteProject project =
        new RemoteProject("1", new Project(List.of(Field.text("id", "f")), layout), null);
    assertThat(project.definition().replace('\u001f', '|'))
        .isEqualTo(
            "Layout[events={e=Visit}, eventForms={e=[f]}, missingDataCodes={UNK=Unknown}, repeats=true, groups=false]id|f||text|id"
                + "|".repeat(14));
  }
}

package org.dm1bridge.core.spi.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.core.BridgeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
  @TempDir Path temp;

  private void write(Path folder, String... names) throws IOException {
    try (OutputFolder out = new OutputFolder(folder)) {
      for (String name : names) {
        Files.writeString(out.path(name), "content of " + name);
      }
      out.commit();
    }
  }

  @Test
  void nothingAppearsWithoutACommit() throws IOException {
    try (OutputFolder out = new OutputFolder(temp.resolve("a/b"))) {
      Files.writeString(out.path("dm.xpt"), "half");
    }
    assertThat(temp).isEmptyDirectory();
  }

  @Test
  void aSecondRunRemovesStaleFilesAndLeavesOtherPeoples() throws IOException {
    write(temp, "dm.xpt", "bundles/1.json");
    Files.writeString(temp.resolve("notes.txt"), "mine");
    write(temp, "lb.xpt");
    assertThat(temp.toFile().list()).containsExactlyInAnyOrder("lb.xpt", "notes.txt", "report");
  }

  @Test
  void neverReplacesAFileThatItDidNotWrite() throws IOException {
    Files.writeString(temp.resolve("study.yaml"), "mine");
    assertThatThrownBy(() -> write(temp, "dm.xpt", "study.yaml"))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("study.yaml");
    assertThat(temp.toFile().list()).containsExactly("study.yaml");
    assertThat(temp.resolve("study.yaml")).hasContent("mine");
  }

  @Test
  void neverReplacesAFileThatWasEditedSince() throws IOException {
    write(temp, "dm.csv");
    Files.writeString(temp.resolve("dm.csv"), "edited");
    assertThatThrownBy(() -> write(temp, "dm.csv")).hasMessageContaining("was changed");
    assertThat(temp.resolve("dm.csv")).hasContent("edited");
  }
}

package org.dm1bridge.core.spi.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.junit.jupiter.api.Test;

class SortedSpoolTest {
  @Property(seed = "5", tries = 60)
  void groupsByKeyInOrderWhateverItsMemory(
      @ForAll @Size(max = 200) List<@IntRange(max = 30) Integer> keys,
      @ForAll @IntRange(min = 500, max = 20_000) int memory)
      throws IOException {
    Map<Integer, List<String>> expected = new TreeMap<>();
    Map<Integer, List<String>> found = new LinkedHashMap<>();
    try (ScratchFolder scratch = ScratchFolder.create();
        SortedSpool spool = new SortedSpool(scratch, NaturalOrder::compare, memory)) {
      for (int i = 0; i < keys.size(); i++) {
        spool.add("r" + keys.get(i), Integer.toString(i).getBytes(UTF_8));
        expected.computeIfAbsent(keys.get(i), key -> new ArrayList<>()).add(Integer.toString(i));
      }
      spool
          .groups()
          .forEachRemaining(
              group ->
                  found.put(
                      Integer.valueOf(group.key().substring(1)),
                      group.records().stream().map(bytes -> new String(bytes, UTF_8)).toList()));
    }
    assertThat(found).containsExactlyEntriesOf(expected);
  }

  @Test
  void spillsPrivatelyAndLeavesNothing() throws IOException {
    Path folder;
    try (ScratchFolder scratch = ScratchFolder.create()) {
      folder = scratch.folder();
      new SortedSpool(scratch, Comparator.naturalOrder(), 1).add("a", new byte[9]);
      assertThat(folder).isNotEmptyDirectory();
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
          .isEqualTo("rwx------");
    }
    assertThat(folder).doesNotExist();
  }
}

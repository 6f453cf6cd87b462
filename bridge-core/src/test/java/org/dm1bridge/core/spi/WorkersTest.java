package org.dm1bridge.core.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void aLargeItemStartsOnlyOnceThoseBeforeItAreHandedOn() throws IOException {
    List<String> events = new CopyOnWriteArrayList<>();

    Workers.map(
        List.of("a", "b", "c").iterator(),
        item -> Runtime.getRuntime().maxMemory(),
        item -> {
          events.add("start " + item);
          return item;
        },
        item -> events.add("take " + item));

    assertThat(events)
        .containsExactly("start a", "take a", "start b", "take b", "start c", "take c");
  }
}

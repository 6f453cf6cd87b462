package org.dm1bridge.app.service.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.service.log.OperatorLog;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.YamlNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ByteArrayResource;

class TaskStoreTest {
  @Test
  void anExpiredUploadIsRemovedFromTheDiskUnlessItIsUnderWay(@TempDir Path home)
      throws IOException {
    Path config = Files.writeString(home.resolve("service.yaml"), "keepHours: 2");
    ServiceSettings settings =
        ServiceSettings.read(
            YamlNode.read(InputFile.of(config)),
            config,
            null,
            Map.of("BRIDGE_HOME", home.toString()));
    Principal owner = () -> "owner";
    try (ServiceFolder folder = new ServiceFolder(settings)) {
      TaskStore store =
          new TaskStore(
              folder,
              new FileRemover(folder, new OperatorLog(new PrintWriter(new StringWriter()))),
              settings);
      UploadReceiver uploads = new UploadReceiver(store, folder, settings);
      List<UploadReceiver.Part> parts =
          List.of(
              new UploadReceiver.Part(
                  "C:\\exports\\.hidden.csv", new ByteArrayResource(new byte[1])));
      Task idle = uploads.take(owner, parts, Reading.PLAIN, false);
      Task busy = uploads.take(owner, parts, Reading.PLAIN, false).running();
      store.update(busy);

      store.removeExpired(Instant.now().plus(Duration.ofHours(1)));
      assertThat(store.uploads(idle.id()).resolve("_hidden.csv")).exists();
      store.removeExpired(Instant.now().plus(Duration.ofHours(3)));
      assertThat(store.uploads(idle.id()).getParent()).doesNotExist();
      assertThat(store.of(owner)).containsExactly(busy);
      assertThatThrownBy(() -> new ServiceFolder(settings)).hasMessageContaining("Another service");
    }
  }
}

package org.dm1bridge.app.service.fhir;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.fhir.FhirServer;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.study.YamlNode;
import org.dm1bridge.sync.Sync;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** The two servers that the operator named. No request can name another. */
@Component
final class FhirServers implements Closeable {
  private final @Nullable FhirServer source;
  private final @Nullable FhirServer target;
  private final @Nullable Path study;
  private final ServiceSettings settings;
  private final Path incoming;
  private final FileRemover remover;
  private final Semaphore queuePlaces;
  private final Semaphore workers;

  /** Work that needs a run's study, tables and key. */
  interface Work<T> {
    T with(Run run) throws IOException;
  }

  FhirServers(ServiceSettings settings, Sync sync, ServiceFolder folder, FileRemover remover)
      throws IOException {
    this.settings = settings;
    this.remover = remover;
    incoming = folder.incoming();
    YamlNode fhir = settings.fhir();
    source = fhir.get("source").isPresent() ? sync.fhir(fhir.get("source")) : null;
    target = fhir.get("target").isPresent() ? sync.fhir(fhir.get("target")) : null;
    study = ServiceSettings.existing(fhir.get("study"), settings.file());
    queuePlaces = new Semaphore(settings.capacity().queue());
    workers = new Semaphore(settings.capacity().workers(), true);
    // A mistake in the study file is for the operator to hear at the start.
    inTurn(Purpose.CORE, Run::study);
  }

  FhirServer source() {
    return configured(source, "source");
  }

  FhirServer target() {
    return configured(target, "target");
  }

  private static FhirServer configured(@Nullable FhirServer server, String key) {
    if (server == null) {
      throw new Refusal(
          HttpStatus.NOT_IMPLEMENTED,
          "invalid-setting",
          "This service has no FHIR %s. Its operator can name one as service.fhir.%s."
              .formatted(key, key));
    }
    return server;
  }

  /** Does the work when a worker is free, or refuses it if too many requests are waiting. */
  <T> T inTurn(Purpose purpose, Work<T> work) throws IOException {
    if (!queuePlaces.tryAcquire()) {
      throw Refusal.busy();
    }
    workers.acquireUninterruptibly();
    remover.uploadBegan();
    Path spill = incoming.resolve(UUID.randomUUID().toString());
    try (Run run =
        new Run(
            Options.of(List.of())
                .study(study)
                .purpose(purpose)
                .spillIn(Files.createDirectories(spill))
                .mappings(settings.mappings())
                .environment(settings.environment()))) {
      return work.with(run);
    } finally {
      remover.delete(spill);
      remover.uploadEnded();
      workers.release();
      queuePlaces.release();
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(source, target);
  }
}

package org.dm1bridge.app.service.fhir;

import com.google.common.collect.Iterables;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.app.service.settings.ServiceSettings;
import org.dm1bridge.app.service.storage.FileRemover;
import org.dm1bridge.app.service.storage.ServiceFolder;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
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
  private final @Nullable FhirClient source;
  private final @Nullable FhirClient target;
  private final @Nullable Path study;
  private final ServiceSettings settings;
  private final Path incoming;
  private final FileRemover remover;
  private final Semaphore room;
  private final Semaphore turn;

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
    room = new Semaphore(settings.capacity().queue());
    turn = new Semaphore(settings.capacity().workers(), true);
    // A mistake in the study file is for the operator to hear at the start.
    inTurn(Purpose.CORE, Run::study);
  }

  FhirClient source() {
    return configured(source, "source");
  }

  FhirClient target() {
    return configured(target, "target");
  }

  private static FhirClient configured(@Nullable FhirClient server, String key) {
    if (server == null) {
      throw new Refusal(
          HttpStatus.NOT_IMPLEMENTED,
          "This service has no FHIR "
              + key
              + ". Its operator can name one as service.fhir."
              + key
              + ".");
    }
    return server;
  }

  /** Does work once few enough others are at theirs, or refuses it if too many are waiting. */
  <T> T inTurn(Purpose purpose, Work<T> work) throws IOException {
    if (!room.tryAcquire()) {
      throw Refusal.busy();
    }
    turn.acquireUninterruptibly();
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
      turn.release();
      room.release();
    }
  }

  /** A server's resources of one type with these ids, as far as they exist, by type and id. */
  static Map<String, RawResource> find(FhirClient server, String type, Collection<String> ids) {
    Map<String, RawResource> found = new LinkedHashMap<>();
    for (List<String> some : Iterables.partition(ids, 30)) {
      server.search(
          type + "?_id=" + FhirClient.anyOf(some), entry -> found.put(entry.key(), entry));
    }
    return found;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(source, target);
  }
}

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
import org.dm1bridge.app.service.common.FileRemover;
import org.dm1bridge.app.service.common.Refusal;
import org.dm1bridge.app.service.common.ServiceFolder;
import org.dm1bridge.app.service.settings.Settings;
import org.dm1bridge.app.sync.Sync;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.fhir.Entry;
import org.dm1bridge.core.internal.fhir.server.FhirServer;
import org.dm1bridge.core.internal.pipeline.Options;
import org.dm1bridge.core.internal.pipeline.Run;
import org.dm1bridge.core.internal.study.YamlNode;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** The two servers that the operator named. No request can name another. */
@Component
final class FhirServers implements Closeable {
  private final @Nullable FhirServer source;
  private final @Nullable FhirServer target;
  private final @Nullable Path study;
  private final Settings settings;
  private final Path incoming;
  private final FileRemover remover;
  private final Semaphore room;
  private final Semaphore turn;

  /** Work that needs a run's study, tables and key. */
  interface Work<T> {
    T with(Run run) throws IOException;
  }

  FhirServers(Settings settings, Sync sync, ServiceFolder folder, FileRemover remover)
      throws IOException {
    this.settings = settings;
    this.remover = remover;
    incoming = folder.incoming();
    YamlNode fhir = settings.fhir();
    source = fhir.get("source").isPresent() ? sync.fhir(fhir.get("source")) : null;
    target = fhir.get("target").isPresent() ? sync.fhir(fhir.get("target")) : null;
    study = Settings.existing(fhir.get("study"), settings.file());
    room = new Semaphore(settings.capacity().queue());
    turn = new Semaphore(settings.capacity().workers(), true);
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
  static Map<String, Entry> find(FhirServer server, String type, Collection<String> ids) {
    Map<String, Entry> found = new LinkedHashMap<>();
    for (List<String> some : Iterables.partition(ids, 30)) {
      server.search(
          type + "?_id=" + FhirServer.anyOf(some), entry -> found.put(entry.key(), entry));
    }
    return found;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(source, target);
  }
}

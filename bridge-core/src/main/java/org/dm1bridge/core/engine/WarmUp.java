package org.dm1bridge.core.engine;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;

/**
 * Loads on a second core what every conversion needs, while the first is still reading the input.
 */
final class WarmUp {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /**
   * Starts the loading, once in a process. Whatever fails here fails again where it is needed, and
   * is reported there.
   */
  static void start() {
    if (STARTED.compareAndSet(false, true)) {
      Thread thread = new Thread(WarmUp::load, "bridge-warm-up");
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler((failed, cause) -> {});
      thread.start();
    }
  }

  private static void load() {
    MappingFiles files = new MappingFiles(null);
    for (String type :
        List.of(
            "Patient",
            "Observation",
            "Condition",
            "Encounter",
            "Consent",
            "Questionnaire",
            "QuestionnaireResponse")) {
      Fhir.context().getResourceDefinition(type).getChildren();
    }
    Stream.of("fhir", "terminology/codes", "terminology/labels")
        .flatMap(folder -> files.list(folder).stream())
        .forEach(files::builtInRows);
  }
}

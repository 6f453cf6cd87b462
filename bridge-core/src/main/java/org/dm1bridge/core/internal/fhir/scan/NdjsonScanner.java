package org.dm1bridge.core.internal.fhir.scan;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.io.function.IORunnable;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.io.InputFile;

/** Scans the lines of NDJSON on all cores, and calls the handler in their order, on one thread. */
final class NdjsonScanner {
  /** Up to this size, starting threads takes longer than the scan. */
  private static final long SMALL_FILE = 1 << 20;

  private NdjsonScanner() {}

  static void scan(InputFile file, FhirFiles.Handler handler) throws IOException {
    int done = 0;
    if (file.encoding() == null) {
      try (InputStream bytes = file.open()) {
        NdjsonLines lines = new NdjsonLines(file.name(), bytes, true, 0);
        scan(file, lines, handler);
        if (!lines.hasStopped()) {
          return;
        }
        done = lines.count();
      }
    }
    try (InputStream recoded = FhirFiles.inUtf8(file)) {
      scan(file, new NdjsonLines(file.name(), recoded, false, done), handler);
    }
  }

  private static void scan(InputFile file, NdjsonLines lines, FhirFiles.Handler handler)
      throws IOException {
    if (Files.size(file.path()) <= SMALL_FILE) {
      while (lines.hasNext()) {
        scan(file.name(), Objects.requireNonNull(lines.next()), handler);
      }
      return;
    }
    Workers.map(
        lines,
        batch -> batch.isEmpty() ? 0 : batch.get(batch.size() - 1).end(),
        batch -> new Recording(file.name(), batch, handler),
        Recording::replay);
  }

  private static void scan(String file, List<NdjsonLines.Line> lines, FhirFiles.Handler handler)
      throws IOException {
    for (NdjsonLines.Line line : lines) {
      JsonScanner.scanLine(file, line.number(), line.text(), line.offset(), handler);
    }
  }

  /** Scans a batch on a worker thread, and keeps the calls to make on the handler later. */
  private static final class Recording implements FhirFiles.Handler {
    private final FhirFiles.Handler handler;
    private final List<IORunnable> calls = new ArrayList<>();

    Recording(String file, List<NdjsonLines.Line> lines, FhirFiles.Handler handler) {
      this.handler = handler;
      try {
        scan(file, lines, this);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void replay() throws IOException {
      for (IORunnable call : calls) {
        call.run();
      }
    }

    @Override
    public void resource(RawResource entry) {
      calls.add(() -> handler.resource(entry));
    }

    @Override
    public void resource(RawResource entry, FhirFiles.Outline outline) {
      calls.add(() -> handler.resource(entry, outline));
    }

    @Override
    public void broken(String file, int line, String text) {
      calls.add(() -> handler.broken(file, line, text));
    }

    @Override
    public void deleted(RawResource entry) {
      calls.add(() -> handler.deleted(entry));
    }

    @Override
    public void morePages() {
      calls.add(handler::morePages);
    }
  }
}

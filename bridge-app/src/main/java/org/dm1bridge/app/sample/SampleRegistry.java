package org.dm1bridge.app.sample;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Progress;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.redcap.BuiltInDictionary;

/** Writes a synthetic registry as a REDCap export, one subject at a time. */
public final class SampleRegistry {
  public static final int MOST_SUBJECTS = 100_000;

  private SampleRegistry() {}

  /**
   * Writes records.csv, dictionary.csv and study.yaml. A subject depends only on the seed and its
   * number.
   */
  public static void write(int subjects, long seed, Path folder, Progress progress)
      throws IOException {
    if (subjects < 1 || subjects > MOST_SUBJECTS) {
      throw new BridgeException("usage", "--subjects must be from 1 to " + MOST_SUBJECTS + ".");
    }
    MappingFiles files = new MappingFiles(null);
    BuiltInDictionary dictionary = new BuiltInDictionary(files);
    SampleModel model = SampleModel.read(files);
    SampleForms forms = new SampleForms(files, dictionary);
    try (OutputFolder out = new OutputFolder(folder)) {
      try (Writer csv = out.writer("dictionary.csv");
          InputStream study = Objects.requireNonNull(files.find("sample/study.yaml")).open()) {
        dictionary.writeCsv(csv);
        Files.copy(study, out.path(StudyFile.NAME));
      }
      try (Writer records = out.writer("records.csv")) {
        records.write(forms.header());
        AtomicLong done = new AtomicLong();
        Workers.map(
            IntStream.rangeClosed(1, subjects).iterator(),
            number -> subject(number, seed, model, forms),
            rows -> {
              records.write(rows);
              progress.update("Writing", done.incrementAndGet(), subjects);
            });
      }
      out.commit();
    }
  }

  private static String subject(int number, long seed, SampleModel model, SampleForms forms) {
    // Random's algorithm is fixed by the Java specification, but it makes poor use of seeds that
    // lie close together.
    Random random =
        new Random(
            UUID.fromString(ResourceIds.of(Long.toString(seed), Integer.toString(number)))
                .getLeastSignificantBits());
    return forms.rows(
        Integer.toString(number), new DiseaseCourse(model, number, random).occasions(), random);
  }
}

package org.dm1bridge.sync;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.InputFile;

/**
 * Reads subjects.txt, with a pseudonym on each line, and fails on a chosen subject as a fault
 * would.
 */
public final class FailingFormat implements InputFormat {
  static final String FILE = "subjects.txt";
  static final AtomicReference<String> FAILS_ON = new AtomicReference<>("");

  @Override
  public String description() {
    return "a list of subjects";
  }

  @Override
  public int rank() {
    return 0;
  }

  @Override
  public List<InputFile> claim(List<InputFile> files, Run run) {
    return files.stream().filter(file -> file.path().endsWith(FILE)).toList();
  }

  @Override
  public Source open(List<InputFile> files, Run run) throws IOException {
    List<String> names = Files.readAllLines(files.get(0).path());
    return new Source() {
      @Override
      public boolean recordsConsent() {
        return false;
      }

      @Override
      public long count() {
        return names.size();
      }

      @Override
      public void pseudonyms(Consumer<String> each) {
        names.forEach(each);
      }

      @Override
      public Iterator<Subject> subjects() {
        return names.stream()
            .map(name -> new Subject(0, () -> read(name), () -> recordOf(name)))
            .iterator();
      }

      private SubjectRecord read(String name) {
        if (name.equals(FAILS_ON.get())) {
          throw new IllegalStateException();
        }
        return recordOf(name);
      }

      private SubjectRecord recordOf(String name) {
        SubjectRecord record = new SubjectRecord(run.study(), name);
        record.patient().addIdentifier().setSystem(Fhir.PSEUDONYM).setValue(name);
        SourceValue value =
            record.ledger().read(FILE, names.indexOf(name) + 1, "Patient", "Patient");
        record.ledger().place(value, Fate.MAPPED, record.patient(), record.patient(), "");
        return record;
      }
    };
  }
}

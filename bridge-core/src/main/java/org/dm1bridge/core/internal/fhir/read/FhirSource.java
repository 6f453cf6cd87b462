package org.dm1bridge.core.internal.fhir.read;

import com.google.common.collect.Iterators;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.SortedSpool;

/**
 * FHIR input that has been grouped by subject.
 *
 * @param bySubject each subject's spill entries, in the order of record ids, or else of pseudonyms
 * @param byPseudonym an empty record for each subject
 */
record FhirSource(
    ResourceSpillFile spill,
    SortedSpool bySubject,
    SortedSpool byPseudonym,
    long count,
    boolean recordsConsent,
    ReadContext context)
    implements Source {
  private static final int USUAL_RESOURCE_BYTES = 1_000;

  @Override
  public void pseudonyms(Consumer<String> each) throws IOException {
    byPseudonym
        .groups()
        .forEachRemaining(name -> name.records().forEach(unused -> each.accept(name.key())));
  }

  @Override
  public Iterator<Subject> subjects() throws IOException {
    return Iterators.transform(
        Iterators.concat(
            Iterators.transform(bySubject.groups(), group -> group.records().iterator())),
        this::subjectAt);
  }

  private Subject subjectAt(byte[] entries) {
    return new Subject(
        (long) entries.length / SpillEntry.BYTES * USUAL_RESOURCE_BYTES,
        () -> SubjectReader.read(spill.get(SpillEntry.decode(List.of(entries))), context),
        () -> SubjectReader.count(spill.get(SpillEntry.decode(List.of(entries))), context));
  }

  @Override
  public void addStudyData(HubRecord study) {
    context.shared().addTo(study);
  }

  @Override
  public void close() throws IOException {
    try (bySubject;
        byPseudonym) {
      spill.close();
    }
  }
}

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
 * FHIR input that has been grouped by subject, in the order of record ids, or else of pseudonyms.
 */
final class FhirSource implements Source {
  private static final int USUAL_RESOURCE_BYTES = 1_000;

  private final ResourceSpillFile shelf;
  private final SortedSpool subjects;
  private final SortedSpool names;
  private final long count;
  private final boolean recordsConsent;
  private final SharedResources shared;
  private final SubjectReader reader;

  FhirSource(
      ResourceSpillFile shelf,
      SortedSpool subjects,
      SortedSpool names,
      long count,
      boolean recordsConsent,
      SharedResources shared,
      SubjectReader reader) {
    this.shelf = shelf;
    this.subjects = subjects;
    this.names = names;
    this.count = count;
    this.recordsConsent = recordsConsent;
    this.shared = shared;
    this.reader = reader;
  }

  @Override
  public boolean recordsConsent() {
    return recordsConsent;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public void pseudonyms(Consumer<String> each) throws IOException {
    names
        .groups()
        .forEachRemaining(name -> name.records().forEach(unused -> each.accept(name.key())));
  }

  @Override
  public Iterator<Subject> subjects() throws IOException {
    return Iterators.transform(
        Iterators.concat(
            Iterators.transform(subjects.groups(), group -> group.records().iterator())),
        this::subjectAt);
  }

  private Subject subjectAt(byte[] places) {
    return new Subject(
        (long) places.length / ResourceSpillFile.Place.BYTES * USUAL_RESOURCE_BYTES,
        () -> reader.read(shelf.get(ResourceSpillFile.Place.decode(List.of(places)))));
  }

  @Override
  public void addStudyData(HubRecord study) {
    shared.addTo(study);
  }

  @Override
  public void close() throws IOException {
    try (subjects;
        names) {
      shelf.close();
    }
  }
}

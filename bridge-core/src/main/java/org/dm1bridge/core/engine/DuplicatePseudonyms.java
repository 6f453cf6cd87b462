package org.dm1bridge.core.engine;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.function.Uncheck;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.spi.text.Ascii;
import org.hl7.fhir.r4.model.Patient;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pseudonyms that several subjects have. Such subjects are rejected, and never merged.
 */
final class DuplicatePseudonyms {
  private static final byte[] NOTHING = {};

  private final Set<String> duplicates = new HashSet<>();

  DuplicatePseudonyms(List<Source> sources, ScratchFolder scratch) throws IOException {
    try (SortedSpool spool = new SortedSpool(scratch, Comparator.naturalOrder())) {
      for (Source source : sources) {
        source.pseudonyms(pseudonym -> Uncheck.accept(spool::add, key(pseudonym), NOTHING));
      }
      for (Iterator<SortedSpool.Group> groups = spool.groups(); groups.hasNext(); ) {
        SortedSpool.Group group = groups.next();
        if (group.records().size() > 1) {
          duplicates.add(group.key());
        }
      }
    }
  }

  /**
   * SDTM is ASCII, so two pseudonyms that differ only in an accent would become one subject there.
   */
  private static String key(String pseudonym) {
    return Ascii.of(pseudonym).strip();
  }

  /** The error for a subject whose pseudonym is not its alone, or null. */
  @Nullable Finding check(SubjectRecord record) {
    if (!duplicates.contains(key(record.pseudonym()))) {
      return null;
    }
    Finding error =
        Finding.error(
            "duplicate-pseudonym",
            "Several records have this pseudonym, so none of them was converted. Give each its own.");
    Patient patient = record.patient();
    SourceValue where =
        record
            .ledger()
            .sourceOf(patient, patient.hasIdentifier() ? patient.getIdentifierFirstRep() : null);
    return where == null ? error : where.locate(error);
  }
}

package org.dm1bridge.core.spi;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.jspecify.annotations.Nullable;

/** Input that has been grouped by subject. */
public interface Source extends Closeable {
  /**
   * One subject's raw input.
   *
   * @param bytes about how large it is, so that two large ones are not mapped at once
   * @param unmapped gives a record with only the pseudonym and the count of each value, should the
   *     mapping fail
   */
  record Subject(long bytes, Supplier<SubjectRecord> mapping, Supplier<SubjectRecord> unmapped) {
    /** Maps it to the hub. A pure function, called on any thread. */
    public SubjectRecord toHub() {
      return mapping.get();
    }

    /** Rejects all its values. An error without a place gets that of the first. */
    public Account failed(Finding error, boolean ledger) {
      SubjectRecord record = unmapped.get();
      List<SourceValue> values = record.ledger().values();
      boolean placed = error.file() != null || values.isEmpty();
      return Account.ofRejected(record, placed ? error : values.get(0).locate(error), ledger);
    }
  }

  /**
   * Whether the source records research consent at all, even if it is blank or hidden for everyone.
   */
  boolean recordsConsent();

  /**
   * The source's own consent questions, if it reads them itself. Otherwise their answers are looked
   * for in the hub.
   */
  default @Nullable ConsentFields consentFields() {
    return null;
  }

  /** How many subjects there are. */
  long count();

  /**
   * Gives each subject's pseudonym once, so that two subjects with one are found before either is
   * written.
   */
  void pseudonyms(Consumer<String> each) throws IOException;

  /** The subjects, in an order that does not depend on the order of the input's rows. */
  Iterator<Subject> subjects() throws IOException;

  /**
   * Adds what belongs to no subject, such as questionnaires or a protocol, with the ledger of its
   * values.
   */
  default void addStudyData(HubRecord study) throws IOException {}

  @Override
  default void close() throws IOException {}
}

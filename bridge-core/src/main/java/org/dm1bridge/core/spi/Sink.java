package org.dm1bridge.core.spi;

import java.io.Closeable;
import java.io.IOException;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.SubjectRecord;

/**
 * Takes the subjects that passed the gate.
 *
 * @param <T> a subject, ready to be written
 */
public interface Sink<T> extends Closeable {
  /** Does the work of mapping and encoding. A pure function of the record, called on any thread. */
  T prepare(SubjectRecord record);

  /**
   * Is told of a subject who may not leave, on any thread. A sync job then takes back what it sent.
   */
  default void withheld(SubjectRecord record, Withholding why) {}

  /** Writes a subject. Called on one thread, in the source's order. */
  void write(T prepared) throws IOException;

  /** Writes what is left, and tells the tally each {@linkplain Tally#output output}'s size. */
  void finish() throws IOException;

  /**
   * Writes what tells of the run itself. It follows {@link #finish}, once the tally is complete.
   */
  default void summarise() throws IOException {}

  /**
   * Whether the target holds all that the hub does. If not, a value counts as unmapped unless the
   * sink {@linkplain Ledger#deliver delivers} it.
   */
  default boolean holdsEverything() {
    return false;
  }

  /**
   * Whether each column for a number has one unit, as a REDCap field has, so that units need no
   * cell.
   */
  default boolean fixesUnits() {
    return false;
  }

  /** Whether {@link #prepare} leaves the resources as they are, so that they may share elements. */
  default boolean onlyReads() {
    return false;
  }

  @Override
  default void close() throws IOException {}
}

package org.dm1bridge.core.tabular.convert;

import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Turns the text of a cell into a FHIR element, and back. Thread-safe. */
public interface Converter {
  /**
   * What a converter may consult.
   *
   * @param resource the one being read or written
   * @param cells the row's cells by column, or "", on the way into FHIR
   */
  record Context(
      SubjectRecord record, Study study, Resource resource, UnaryOperator<String> cells) {
    /** The time zone of the site, in which cells give their times. */
    public ZoneId zone() {
      return study.timezone();
    }

    public PathScope scope() {
      return new PathScope(record, null);
    }
  }

  /**
   * The text that an element gives.
   *
   * @param source the part of the element that it came from, by which the ledger finds the value
   */
  record Text(String text, Element source) {
    /** The text from this source, or null if there is none. */
    public static @Nullable Text of(@Nullable String text, Element source) {
      return text == null || text.isEmpty() ? null : new Text(text, source);
    }
  }

  /** What a converter is made for: the type that a row's path ends in, and its codes column. */
  record Arguments(ElementType type, String codes, Terminology terminology) {
    /** The code list that the codes column names. */
    public CodeList list() {
      return terminology.list(codes);
    }
  }

  /** Makes a converter for one row of a table, or refuses arguments that it cannot serve. */
  interface Factory {
    Converter create(Arguments row);
  }

  /**
   * A new element that belongs to no resource yet, or null if the text has no counterpart in FHIR.
   */
  @Nullable Base write(String text, Context context) throws InvalidValueException;

  /** The element's text, or null if it is not one that this converter can express. */
  @Nullable Text read(Base element, Context context);

  /** A warning about a text that was written but looks wrong, or null. */
  default @Nullable Finding doubt(String text) {
    return null;
  }

  /** The values that it writes, if a code list has them all. */
  default Collection<CodeList.Choice> choices() {
    return List.of();
  }

  /**
   * Whether {@link #read} wants each Coding of a CodeableConcept in turn, rather than the whole.
   */
  default boolean readsCodings() {
    return false;
  }

  /** Whether a spelling that {@link #read} would not give back is to be kept in an extension. */
  default boolean keepsSpelling() {
    return true;
  }

  /** Whether it can write elements of the type that it was made for. */
  default boolean canWrite() {
    return true;
  }
}

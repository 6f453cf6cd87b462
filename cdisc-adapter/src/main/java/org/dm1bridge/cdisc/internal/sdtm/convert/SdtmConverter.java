package org.dm1bridge.cdisc.internal.sdtm.convert;

import org.dm1bridge.core.tabular.convert.Converter;
import org.hl7.fhir.r4.model.Base;
import org.jspecify.annotations.Nullable;

/**
 * A converter whose odd spellings need no extension of their own: reading back keeps whatever a
 * table would not give again.
 */
interface SdtmConverter extends Converter {
  @Override
  default boolean keepsSpelling() {
    return false;
  }

  /** One that only reads. */
  @FunctionalInterface
  interface Reading extends SdtmConverter {
    @Override
    default @Nullable Base write(String text, Context context) {
      return null;
    }

    @Override
    default boolean canWrite() {
      return false;
    }
  }

  /** A word of a row's codes column, from 0, or "". */
  static String argument(String codes, int position) {
    String[] words = codes.split("\\s+", -1);
    return position < words.length ? words[position] : "";
  }
}

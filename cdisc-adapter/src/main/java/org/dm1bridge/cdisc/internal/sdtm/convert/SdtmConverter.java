package org.dm1bridge.cdisc.internal.sdtm.convert;

import org.dm1bridge.core.tabular.convert.Converter;
import org.hl7.fhir.r4.model.Base;
import org.jspecify.annotations.Nullable;

/**
 * A converter that keeps no source spelling in an extension, since SDTM input keeps whatever a
 * table would not give back as an override.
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

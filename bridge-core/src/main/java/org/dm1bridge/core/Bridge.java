package org.dm1bridge.core;

import org.dm1bridge.core.engine.Pipeline;

/**
 * Converts and validates registry data. FHIR is built in; REDCap and CDISC join in when their
 * adapters are on the class path. Runs share no state, so any number may be under way at once.
 */
public final class Bridge {
  private Bridge() {}

  /**
   * Converts the inputs, and writes the data and its report. The output appears whole or not at
   * all.
   *
   * @throws BridgeException if nothing could be done
   */
  public static Report convert(Conversion conversion) {
    return new Report(Pipeline.convert(conversion.options));
  }

  /**
   * Checks the inputs against the rules of their own format. A report folder is written only if
   * {@link Conversion#out} is set.
   *
   * @throws BridgeException if nothing could be checked
   */
  public static Report validate(Conversion conversion) {
    return new Report(Pipeline.validate(conversion.options));
  }
}

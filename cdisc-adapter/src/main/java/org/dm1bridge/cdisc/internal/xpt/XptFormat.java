package org.dm1bridge.cdisc.internal.xpt;

/** The fixed sizes and records of SAS transport files, version 5. */
public final class XptFormat {
  /** The most bytes in a value. */
  public static final int LONGEST_VALUE = 200;

  static final int RECORD = 80;
  static final int NAME = 8;
  static final int LABEL = 40;

  /** The size of a NAMESTR record, which describes one variable. */
  static final int NAMESTR = 140;

  private XptFormat() {}

  /** The start of a header record of this kind. */
  static String header(String kind) {
    return "HEADER RECORD*******"
        + kind
        + " ".repeat(NAME - kind.length())
        + "HEADER RECORD!!!!!!!";
  }

  /** How many bytes fill up the last record, after this many were written. */
  static int padding(long written) {
    return Math.floorMod(-written, RECORD);
  }
}

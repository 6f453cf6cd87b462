package org.dm1bridge.cdisc.internal.sdtm.table;

import java.util.List;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.Column;

/**
 * One column of a domain table.
 *
 * @param index its place in a row
 * @param position its place in the domain's dataset, or -1 if it is not a standard variable
 * @param derivation the function that derives it, or ""
 * @param arguments what the table gives that function
 * @param method that function in words for define.xml, or "" if it only assigns
 */
public record Variable(
    int index,
    int position,
    Column column,
    String derivation,
    List<String> arguments,
    String method) {
  private static final Pattern NAME = Pattern.compile("[A-Z][A-Z0-9_]{0,7}");

  /** The relationships that a row is in, as a list. They go to RELREC. */
  public static final String RELATIONS = "_RELID";

  /** Whether it only serves a derivation, and is not written. */
  public boolean isWorking() {
    return name().charAt(0) == '_';
  }

  /** Whether SDTM allows a variable this name. */
  public static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  public String name() {
    return column.name();
  }
}

package org.dm1bridge.cdisc.internal.dataset;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** Text over the 200 bytes that a variable can hold, which goes on in supplemental qualifiers. */
public final class LongText {
  public static final int LIMIT = 200;
  private static final int LONGEST_NAME = 8;

  private LongText() {}

  /** An ASCII text in parts that fit, split between words where it has any. */
  public static List<String> split(String text) {
    List<String> parts = new ArrayList<>();
    String whole = StringUtils.normalizeSpace(text);
    int start = 0;
    while (whole.length() - start > LIMIT) {
      int space = whole.substring(start, start + LIMIT + 1).lastIndexOf(' ');

      int end = start + (space < 0 ? LIMIT : space);
      parts.add(whole.substring(start, end));
      start = end + (space < 0 ? 0 : 1);
    }
    parts.add(whole.substring(start));
    return parts;
  }

  /** The text with a further part. A full part without a space is taken for a word that was cut. */
  public static String join(String text, String previousPart, String part) {
    return text
        + (previousPart.length() == LIMIT && previousPart.indexOf(' ') < 0 ? "" : " ")
        + part;
  }

  /** The QNAM of a variable's further part, from 1. */
  public static String name(String variable, int part) {
    String number = Integer.toString(part);
    return variable.substring(0, Math.min(variable.length(), LONGEST_NAME - number.length()))
        + number;
  }
}

package org.dm1bridge.core.spi.text;

import com.google.common.base.CharMatcher;
import org.apache.commons.text.StringEscapeUtils;

/** Users' labels in reports and messages. */
public final class Labels {
  private static final int LONGEST = 90;
  private static final CharMatcher SPACE =
      CharMatcher.whitespace().or(CharMatcher.javaIsoControl());

  private Labels() {}

  /** A label that has no tags, with its entities spelt out, on one line, and cut if it is long. */
  public static String brief(String label) {
    String text = SPACE.trimAndCollapseFrom(unescaped(label), ' ');
    if (text.length() <= LONGEST) {
      return text;
    }
    int space = text.lastIndexOf(' ', LONGEST - 1);
    int end = space > LONGEST / 2 ? space : LONGEST - 1;
    return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "…";
  }

  private static String unescaped(String label) {
    try {
      return label.indexOf('&') < 0 ? label : StringEscapeUtils.unescapeHtml4(label);
    } catch (IllegalArgumentException noSuchCharacter) {
      return label;
    }
  }
}

package org.dm1bridge.core.internal.words;

import org.apache.commons.lang3.StringUtils;

/** The spelling that people use where they cannot type an umlaut, as in a field name. */
public final class Umlauts {
  private static final String[] LETTERS = {"ä", "ö", "ü", "ø", "å"};
  private static final String[] SPELT_OUT = {"ae", "oe", "ue", "oe", "aa"};

  private Umlauts() {}

  /** As in mueller for müller. Capitals stay as they are. */
  public static String spellOut(String text) {
    return StringUtils.replaceEach(text, LETTERS, SPELT_OUT);
  }
}

package org.dm1bridge.core.spi.text;

import java.text.Normalizer;
import java.util.Locale;

/** Brings the ways of typing one text to one spelling, so that texts can be compared. */
public final class TextFolding {
  private TextFolding() {}

  /**
   * The text in composed Unicode, with ordinary widths, one kind of dash, space and apostrophe, and
   * no invisible characters.
   */
  public static String plain(String text) {
    if (isAscii(text)) {
      return text;
    }
    String composed = Normalizer.normalize(text.replace('´', '\''), Normalizer.Form.NFKC);
    StringBuilder plain = new StringBuilder(composed.length());
    for (int i = 0; i < composed.length(); i++) {
      char c = composed.charAt(i);
      int type = Character.getType(c);
      boolean longVowelAsDash = c == 'ー' && i > 0 && Character.isDigit(composed.charAt(i - 1));
      if (type == Character.DASH_PUNCTUATION || c == '−' || longVowelAsDash) {
        plain.append('-');
      } else if (c == '’' || c == 'ʼ') {
        plain.append('\'');
      } else if (type != Character.FORMAT) {
        plain.append(c);
      }
    }
    return plain.toString();
  }

  /** The {@link #plain} text in lower case and without accents, with katakana as hiragana. */
  public static String fold(String text) {
    String lower = plain(text).toLowerCase(Locale.ROOT);
    if (isAscii(lower)) {
      return lower;
    }
    String apart = Normalizer.normalize(lower, Normalizer.Form.NFD);
    StringBuilder folded = new StringBuilder(apart.length());
    for (int i = 0; i < apart.length(); i++) {
      char c = apart.charAt(i);
      switch (c) {
        case 'ß' -> folded.append("ss");
        case 'æ' -> folded.append("ae");
        case 'œ' -> folded.append("oe");
        case 'þ' -> folded.append("th");
        case 'ø' -> folded.append('o');
        case 'ł' -> folded.append('l');
        case 'ð', 'đ' -> folded.append('d');
        case 'ı' -> folded.append('i');
        default -> {
          if (c >= 'ァ' && c <= 'ヶ') {
            folded.append((char) (c - 'ァ' + 'ぁ'));
          } else if (c < 0x300 || c > 0x36f) {
            folded.append(c);
          }
        }
      }
    }
    return Normalizer.normalize(folded, Normalizer.Form.NFC);
  }

  /** Whether a letter is of a script that puts no spaces between words, as Japanese is. */
  public static boolean isUnspaced(char c) {
    return (c >= 0x3005 && c <= 0x3007)
        || (c >= 0x3041 && c <= 0xd7ff && c != '・')
        || (c >= 0xe00 && c <= 0xeff)
        || (c >= 0xf900 && c <= 0xfaff)
        || (c >= 0xd840 && c <= 0xd8bf)
        || Character.isLowSurrogate(c);
  }

  /** Whether a character is a letter of a script that puts spaces between words. */
  public static boolean isWordLetter(char c) {
    return Character.isLetter(c) && !isUnspaced(c);
  }

  public static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }
}

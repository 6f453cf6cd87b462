package org.dm1bridge.core.spi.text;

/** Orders names as people do: record 2 before record 10. Only equal texts compare as equal. */
public final class NaturalOrder {
  private NaturalOrder() {}

  public static int compare(String a, String b) {
    int i = 0;
    int j = 0;
    while (i < a.length() && j < b.length()) {
      int digitsA = digitsAt(a, i);
      int digitsB = digitsAt(b, j);
      if (digitsA > 0 && digitsB > 0 && digitsA != digitsB) {
        return digitsA - digitsB;
      }
      for (int left = digitsA > 0 && digitsB > 0 ? digitsA : 1; left > 0; left--) {
        int difference = a.charAt(i++) - b.charAt(j++);
        if (difference != 0) {
          return difference;
        }
      }
    }
    return a.length() - b.length();
  }

  private static int digitsAt(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end - start;
  }
}

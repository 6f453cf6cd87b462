package org.dm1bridge.core.internal.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Tells which character separates the cells of a text table. */
final class DelimiterDetector {
  private static final String CANDIDATES = ",;\t|^";
  private static final int LINES = 30;
  private static final int SURELY_WHOLE = 1 << 14;

  private DelimiterDetector() {}

  /** The separator that the first lines agree on, else the one that most of them use most. */
  static char of(String head) {
    List<int[]> lines = count(head);
    int best = 0;
    long bestScore = 0;
    for (int candidate = 0; candidate < CANDIDATES.length(); candidate++) {
      int column = candidate;
      int[] counts = lines.stream().mapToInt(line -> line[column]).sorted().toArray();
      if (counts.length == 0) {
        break;
      }
      int usual = counts[counts.length / 2];
      long score = Arrays.stream(counts).mapToLong(count -> Math.min(count, usual)).sum();
      if (counts[0] > 0 && counts[0] == counts[counts.length - 1]) {
        score += Integer.MAX_VALUE;
      }
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    return CANDIDATES.charAt(best);
  }

  /** How often each candidate stands outside quotes, on each line that is not blank. */
  private static List<int[]> count(String head) {
    List<int[]> lines = new ArrayList<>();
    int[] line = new int[CANDIDATES.length()];
    boolean quoted = false;
    boolean mayOpen = true;
    boolean blank = true;
    for (int i = 0; i < head.length() && lines.size() < LINES; i++) {
      char c = head.charAt(i);
      if (c == '"' && (quoted || mayOpen)) {
        quoted = !quoted;
        mayOpen = true;
        blank = false;
      } else if (!quoted && (c == '\n' || c == '\r')) {
        if (!blank) {
          lines.add(line);
        }
        line = new int[CANDIDATES.length()];
        mayOpen = true;
        blank = true;
      } else if (!quoted && c != ' ') {
        int candidate = CANDIDATES.indexOf(c);
        mayOpen = candidate >= 0;
        blank = false;
        if (mayOpen) {
          line[candidate]++;
        }
      }
    }
    // A last line without an end may be one that the head cuts short.
    if (!blank && (lines.isEmpty() || head.length() < SURELY_WHOLE)) {
      lines.add(line);
    }
    return lines;
  }
}

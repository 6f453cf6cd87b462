package org.dm1bridge.cdisc.internal.sdtm.write;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SponsorTestCodes;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;

/**
 * The texts that must be one-to-one across subjects, and so wait until all are seen:
 * sponsor-defined test codes and names, and visit names. The outcome does not depend on the
 * subjects' order.
 */
final class DeferredNames {
  /** The scope of visits; that of a test is its domain. */
  static final String VISITS = "";

  private static final int LONGEST_VISIT = 180;

  /** A test code, perhaps a provisional one, with its name; or a VISITNUM with its label. */
  record Use(String scope, String key, String label) {}

  private final Map<String, SortedMap<String, SortedSet<String>>> labels = new HashMap<>();

  /** The cell that stands for the name of a provisional test code, or of a visit number. */
  static String nameCell(String key) {
    return SponsorTestCodes.PROVISIONAL + "=" + key;
  }

  void add(Use use) {
    SortedSet<String> seen =
        labelsIn(use.scope()).computeIfAbsent(use.key(), key -> new TreeSet<>());
    seen.add(use.label());
    // The first label and whether there is another are all that counts.
    if (seen.size() > 2) {
      seen.remove(seen.last());
    }
  }

  private SortedMap<String, SortedSet<String>> labelsIn(String scope) {
    return labels.computeIfAbsent(scope, key -> new TreeMap<>());
  }

  /** The final text for each waiting cell of a dataset. */
  Map<String, String> resolve(String dataset) {
    Map<String, String> texts = new HashMap<>();
    nameTests(labelsIn(dataset), texts);
    Map<String, String> agreed = new HashMap<>();
    for (Map.Entry<String, SortedSet<String>> visit : labelsIn(VISITS).entrySet()) {
      SortedSet<String> seen = visit.getValue();
      boolean unanimous = seen.size() == 1 && !seen.first().isEmpty();
      agreed.put(visit.getKey(), unanimous ? cut(seen.first(), LONGEST_VISIT) : "VISIT");
    }
    Multiset<String> uses = HashMultiset.create(agreed.values());
    agreed.forEach(
        (number, label) -> {
          boolean ambiguous = label.equals("VISIT") || uses.count(label) > 1;
          texts.put(nameCell(number), ambiguous ? label + " " + number : label);
        });
    return texts;
  }

  private static void nameTests(
      SortedMap<String, SortedSet<String>> tests, Map<String, String> texts) {
    Set<String> codes = new HashSet<>(tests.keySet());
    Multiset<String> uses = HashMultiset.create();
    tests.values().forEach(seen -> uses.add(cut(seen.first(), TestCodeTable.LONGEST_NAME)));
    tests.forEach(
        (provisional, seen) -> {
          if (SponsorTestCodes.isProvisional(provisional)) {
            String code;
            int attempt = 0;
            do {
              code = SponsorTestCodes.candidate(provisional, attempt++);
            } while (!codes.add(code));
            String name = cut(seen.first(), TestCodeTable.LONGEST_NAME);
            String suffix = " (" + code + ")";
            texts.put(provisional, code);
            String unique = cut(name, TestCodeTable.LONGEST_NAME - suffix.length()) + suffix;
            texts.put(nameCell(provisional), uses.count(name) > 1 ? unique : name);
          }
        });
  }

  private static String cut(String text, int length) {
    return text.substring(0, Math.min(text.length(), length)).strip();
  }
}

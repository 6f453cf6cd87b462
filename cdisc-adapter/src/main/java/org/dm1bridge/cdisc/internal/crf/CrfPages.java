package org.dm1bridge.cdisc.internal.crf;

import com.google.common.collect.SortedSetMultimap;
import com.google.common.collect.TreeMultimap;
import java.util.List;

/** The pages of acrf.pdf that annotate each variable, from 1 and in order. */
public final class CrfPages {
  private final SortedSetMultimap<String, Integer> pages = TreeMultimap.create();

  /** Notes a page for a name such as {@code VS.VSORRES} or {@code VS.VSORRES.WEIGHT}. */
  void add(String target, int page) {
    pages.put(target, page);
  }

  public List<Integer> of(String dataset, String variable) {
    return List.copyOf(pages.get(dataset + "." + variable));
  }

  /** The pages of one test's or qualifier's values, or else those of the whole variable. */
  public List<Integer> of(String dataset, String variable, String topic) {
    List<Integer> own = of(dataset, variable + "." + topic);
    return own.isEmpty() ? of(dataset, variable) : own;
  }
}

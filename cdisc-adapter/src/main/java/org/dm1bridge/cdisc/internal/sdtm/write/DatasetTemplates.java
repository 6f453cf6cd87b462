package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.Objects;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.NameIndex;

/** The datasets that have no table of their own. */
final class DatasetTemplates {
  private static final Memoizer<String, NameIndex<Integer>> POSITIONS =
      new Memoizer<>(
          name ->
              new NameIndex<>(
                  of(name).columnNames().stream()
                      .collect(Collectors.toMap(column -> column, of(name)::indexOf))));

  private DatasetTemplates() {}

  /** The place of each variable in such a dataset. */
  static NameIndex<Integer> positions(String name) {
    return POSITIONS.get(name);
  }

  /** RELREC, or a dataset of supplemental qualifiers. */
  static Dataset of(String name) {
    return Objects.requireNonNull(Sdtmig.template(name), name);
  }
}

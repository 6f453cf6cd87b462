package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.NameIndex;
import org.dm1bridge.core.tabular.store.RowCodec;

/** One subject's rows of one dataset, packed as they are made. */
final class RowBlock {
  private static final Memoizer<String, NameIndex<Integer>> POSITIONS =
      new Memoizer<>(dataset -> new NameIndex<>(template(dataset).positions()));

  private final RowCodec codec = new RowCodec();
  private final BitSet used = new BitSet();
  private final String[] row;
  private final NameIndex<Integer> positions;

  RowBlock(Domain domain) {
    this(domain.template(), domain.positions());
  }

  /** A block of RELREC, or of a dataset of supplemental qualifiers. */
  RowBlock(String dataset) {
    this(template(dataset), POSITIONS.get(dataset));
  }

  private RowBlock(Dataset template, NameIndex<Integer> positions) {
    this.positions = positions;
    row = new String[template.columns().size()];
    Arrays.fill(row, "");
  }

  static Dataset template(String dataset) {
    return Objects.requireNonNull(Sdtmig.template(dataset), dataset);
  }

  /** Sets a cell of the current row, if the dataset has the variable. */
  void put(String variable, String text) {
    Integer position = positions.get(variable);
    if (position != null) {
      put(position, text);
    }
  }

  void put(int position, String text) {
    if (!text.isEmpty()) {
      row[position] = text;
      used.set(position);
    }
  }

  void endRow() {
    codec.add(row);
    Arrays.fill(row, "");
  }

  /** The columns that have a value. */
  BitSet used() {
    return used;
  }

  byte[] take() {
    return codec.take();
  }
}

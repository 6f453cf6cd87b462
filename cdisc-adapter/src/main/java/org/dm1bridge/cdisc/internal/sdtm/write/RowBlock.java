package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.Arrays;
import java.util.BitSet;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.tabular.store.RowCodec;

/** One subject's rows of one dataset, packed as they are made. */
final class RowBlock {
  private final RowCodec codec = new RowCodec();
  private final BitSet used = new BitSet();
  private final String[] row;

  RowBlock(Dataset template) {
    row = new String[template.columns().size()];
    Arrays.fill(row, "");
  }

  /** Sets a cell of the current row, unless its position is -1. */
  void put(int position, String text) {
    if (position >= 0 && !text.isEmpty()) {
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

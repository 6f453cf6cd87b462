package org.dm1bridge.redcap.internal.tohub;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.RowKey;

/** Rows as compact bytes, for the spool that groups them by record. */
final class ExportRowCodec {
  private final ColumnInventory inventory;
  private final List<String> files = new ArrayList<>();
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 16);

  ExportRowCodec(ColumnInventory inventory) {
    this.inventory = inventory;
  }

  /**
   * Encodes a row's values that are not blank, and tells the inventory of them. Not thread-safe.
   */
  byte[] encode(ExportRow row) {
    if (!files.contains(row.file())) {
      files.add(row.file());
    }
    inventory.sawRow(row.key());
    buffer.clear().putInt(files.indexOf(row.file())).putInt(row.line());
    put(row.key().event());
    put(row.key().instrument());
    put(row.key().instance());
    for (ExportRow.Value cell : row.cells()) {
      int column = inventory.number(cell.column());
      String text = cell.text().strip();
      if (!text.isEmpty()) {
        if (!text.equals("0")) {
          inventory.sawValue(column, row.key().instrument());
        }
        put(text);
        buffer.putInt(column).putInt(cell.line());
      }
    }
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private void put(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    int needed = bytes.length + 3 * Integer.BYTES;
    if (buffer.remaining() < needed) {
      buffer = ByteBuffer.allocate(2 * (buffer.position() + needed)).put(buffer.flip());
    }
    buffer.putInt(bytes.length).put(bytes);
  }

  /** Thread-safe, once all rows are encoded. */
  ExportRow decode(String record, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    String file = files.get(in.getInt());
    int line = in.getInt();
    RowKey key = new RowKey(text(in), text(in), text(in));
    List<ExportRow.Value> cells = new ArrayList<>();
    while (in.hasRemaining()) {
      String text = text(in);
      cells.add(new ExportRow.Value(inventory.names().get(in.getInt()), text, in.getInt()));
    }
    return new ExportRow(file, line, record, key, cells);
  }

  private static String text(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}

package org.dm1bridge.cdisc.internal.xpt;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.SasTime;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** The rows of one dataset in a transport file. */
record XptRows(InputFile file, long start, long count, List<Field> fields, int width)
    implements Rows {
  /** Where a variable lies in a row, and for a number that is a date or time, which. */
  record Field(boolean number, @Nullable SasTime time, int offset, int length) {}

  /** The fields at their stated offsets, or back to back if those offsets do not tile the row. */
  static List<Field> positioned(List<Field> fields, int width) {
    int end = 0;
    for (Field field : fields.stream().sorted(Comparator.comparingInt(Field::offset)).toList()) {
      end += field.offset() == end ? field.length() : 0;
    }
    if (end == width) {
      return fields;
    }
    List<Field> inOrder = new ArrayList<>();
    int offset = 0;
    for (Field field : fields) {
      inOrder.add(new Field(field.number(), field.time(), offset, field.length()));
      offset += field.length();
    }
    return inOrder;
  }

  @Override
  public void forEach(Visitor visitor) throws IOException {
    XptTextDecoder text = new XptTextDecoder(file);
    try (DataInputStream in = new DataInputStream(file.open())) {
      in.skipNBytes(start);
      byte[] row = new byte[width];
      for (int line = 1; line <= count; line++) {
        in.readFully(row);
        String[] cells = new String[fields.size()];
        for (int i = 0; i < cells.length; i++) {
          Field field = fields.get(i);
          cells[i] =
              field.number()
                  ? number(row, field)
                  : text.decode(row, field.offset(), field.length());
          SasTime time = field.time();
          if (time != null) {
            cells[i] = time.iso(cells[i]);
          }
        }
        visitor.row(cells, line);
      }
    }
  }

  /** The shortest decimal for the number. A field under 8 bytes lacks the low ones. */
  private static String number(byte[] row, Field field) {
    long bits = 0;
    for (int i = 0; i < field.length(); i++) {
      bits |= (row[field.offset() + i] & 0xffL) << (56 - 8 * i);
    }
    double value = IbmFloat.decode(bits);
    if (Double.isNaN(value)) {
      return "";
    }
    return value == (int) value
        ? Integer.toString((int) value)
        : NumberText.canonical(NumberOutput.toString(value, true));
  }
}

package org.dm1bridge.cdisc;

import java.util.List;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodingTable;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;

/** A study's table of MedDRA or WHODrug coding, however its author spelt the headers. */
public final class CodingFile {
  private CodingFile() {}

  /**
   * The rows, with their cells under {@code term}, {@code system}, {@code code} and the variables'
   * names in lower case, such as {@code decod}. Other columns cannot be reached.
   *
   * @throws BridgeException if the file is no coding table
   */
  public static List<TableRow> read(InputFile file) {
    return CodingTable.rowsOf(file);
  }
}

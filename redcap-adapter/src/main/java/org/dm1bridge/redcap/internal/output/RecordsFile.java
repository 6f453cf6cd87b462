package org.dm1bridge.redcap.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.dm1bridge.redcap.internal.project.ImportRow;

/** One of the formats in which records are written. */
interface RecordsFile {
  /** The encoded records, which wait on disk. */
  interface Body {
    /** Appends them to what has been written so far. */
    void append() throws IOException;
  }

  String name();

  /** One record's text. Called on any thread. */
  String encode(List<ImportRow> rows) throws IOException;

  /** What stands between two records. */
  default String separator() {
    return "";
  }

  /** Writes the whole file, once every record is encoded. */
  void write(Body records, Writer out) throws IOException;
}

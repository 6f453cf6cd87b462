package org.dm1bridge.cdisc.internal.sdtm.write;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SponsorTestCodes;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Collects packed subjects on disk, and gives them back as datasets in the order of USUBJID. */
final class DatasetStore implements Closeable {
  private static final int BUFFER = 1 << 16;

  private final ScratchFolder scratch;
  private final SortedSpool subjects;
  private final SortedMap<String, BitSet> used = new TreeMap<>();
  private final DeferredNames names = new DeferredNames();

  DatasetStore(ScratchFolder scratch) {
    this.scratch = scratch;
    subjects = new SortedSpool(scratch, Comparator.naturalOrder());
  }

  void add(PackedSubject subject) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (Map.Entry<String, RowBlock> block : subject.blocks().entrySet()) {
      used.computeIfAbsent(block.getKey(), dataset -> new BitSet()).or(block.getValue().used());
      out.writeUTF(block.getKey());
      write(block.getValue().bytes(), out);
    }
    subject.names().forEach(names::add);
    subjects.add(subject.id(), bytes.toByteArray());
  }

  /** The datasets that have rows, with the variables that are required, expected or used. */
  List<Dataset> datasets(DomainTables domains) throws IOException {
    Map<String, Path> files = new HashMap<>();
    used.keySet().forEach(name -> files.put(name, scratch.newPath("dataset")));
    distribute(files);
    List<Dataset> datasets = new ArrayList<>();
    used.forEach(
        (name, positions) -> {
          Domain domain = domains.named(name);
          datasets.add(
              dataset(
                  domain == null ? DatasetTemplates.of(name) : domain.template(),
                  domain,
                  positions,
                  Objects.requireNonNull(files.get(name))));
        });
    return datasets;
  }

  private void distribute(Map<String, Path> files) throws IOException {
    Map<String, DataOutputStream> streams = new HashMap<>();
    try {
      for (Map.Entry<String, Path> file : files.entrySet()) {
        streams.put(
            file.getKey(),
            new DataOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file.getValue()), BUFFER)));
      }
      for (Iterator<SortedSpool.Group> groups = subjects.groups(); groups.hasNext(); ) {
        for (byte[] subject : groups.next().records()) {
          DataInputStream in = new DataInputStream(new ByteArrayInputStream(subject));
          while (in.available() > 0) {
            DataOutputStream out = Objects.requireNonNull(streams.get(in.readUTF()));
            write(read(in), out);
          }
        }
      }
      for (DataOutputStream stream : streams.values()) {
        stream.writeInt(0);
      }
    } finally {
      IOUtils.close(streams.values().toArray(Closeable[]::new));
    }
    subjects.close();
  }

  private Dataset dataset(Dataset template, @Nullable Domain domain, BitSet positions, Path file) {
    List<Column> columns = new ArrayList<>();
    int[] places = new int[template.columns().size()];
    for (int i = 0; i < places.length; i++) {
      Column column = template.columns().get(i);
      places[i] = columns.size();
      // The writer leaves out an empty permissible variable, unless a rule wants it beside another.
      if (positions.get(i)
          || column.core() != Column.Core.PERMISSIBLE
          || (domain != null && domain.variable(column.name()) != null)) {
        columns.add(column);
      }
    }
    Map<String, String> late = names.resolve(template.name());
    int[] waiting =
        Stream.of("--TESTCD", "--TEST", "VISIT")
            .mapToInt(template.with(columns, Rows.NONE)::indexOf)
            .filter(at -> at >= 0 && !late.isEmpty())
            .toArray();
    return template.with(
        columns,
        visitor -> {
          try (DataInputStream in =
              new DataInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER))) {
            RowBlock.Unpacker rows = new RowBlock.Unpacker(places, columns.size());
            Rows.Visitor settling =
                (row, line) -> {
                  for (int at : waiting) {
                    row[at] =
                        SponsorTestCodes.isProvisional(row[at])
                            ? late.getOrDefault(row[at], "")
                            : row[at];
                  }
                  visitor.row(row, line);
                };
            for (byte[] block = read(in); block.length > 0; block = read(in)) {
              rows.unpack(block, settling);
            }
          }
        });
  }

  private static void write(byte[] block, DataOutputStream out) throws IOException {
    out.writeInt(block.length);
    out.write(block);
  }

  private static byte[] read(DataInputStream in) throws IOException {
    byte[] block = new byte[in.readInt()];
    in.readFully(block);
    return block;
  }

  @Override
  public void close() throws IOException {
    subjects.close();
  }
}

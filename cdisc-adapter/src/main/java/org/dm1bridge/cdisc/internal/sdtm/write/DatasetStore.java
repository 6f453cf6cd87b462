package org.dm1bridge.cdisc.internal.sdtm.write;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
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
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SponsorTestCodes;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.store.RowSpool;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/** Collects packed subjects on disk, and gives them back as datasets in the order of USUBJID. */
final class DatasetStore implements Closeable {

  private final ScratchFolder scratch;
  private final SortedSpool subjects;
  private final SortedMap<String, BitSet> used = new TreeMap<>();
  private final DeferredNames names = new DeferredNames();

  DatasetStore(ScratchFolder scratch) {
    this.scratch = scratch;
    subjects = new SortedSpool(scratch, Comparator.naturalOrder());
  }

  void add(SubjectPacker.Packed subject) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (Map.Entry<String, RowBlock> block : subject.blocks().entrySet()) {
      used.computeIfAbsent(block.getKey(), dataset -> new BitSet()).or(block.getValue().used());
      out.writeUTF(block.getKey());
      byte[] rows = block.getValue().take();
      out.writeInt(rows.length);
      out.write(rows);
    }
    subject.names().forEach(names::add);
    subjects.add(subject.id(), bytes.toByteArray());
  }

  /** The datasets that have rows, with the variables that are required, expected or used. */
  List<Dataset> datasets(DomainTables domains) throws IOException {
    Map<String, RowSpool> spools = new HashMap<>();
    used.keySet().forEach(name -> spools.put(name, new RowSpool(scratch)));
    for (Iterator<SortedSpool.Group> groups = subjects.groups(); groups.hasNext(); ) {
      for (byte[] subject : groups.next().records()) {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(subject));
        while (in.available() > 0) {
          Objects.requireNonNull(spools.get(in.readUTF())).addPacked(in.readNBytes(in.readInt()));
        }
      }
    }
    subjects.close();
    List<Dataset> datasets = new ArrayList<>();
    for (Map.Entry<String, BitSet> filled : used.entrySet()) {
      Domain domain = domains.named(Dataset.domainOf(filled.getKey()));
      Dataset template = domain == null ? RowBlock.template(filled.getKey()) : domain.template();
      Dataset whole =
          template
              .named(filled.getKey(), template.label())
              .with(template.columns(), Objects.requireNonNull(spools.get(filled.getKey())));
      datasets.add(withDeferredNames(whole.select(written(template, domain, filled.getValue()))));
    }
    return datasets;
  }

  /** The writer leaves out an empty permissible variable, unless a rule wants it beside another. */
  private static int[] written(Dataset template, @Nullable Domain domain, BitSet filled) {
    List<Column> columns = template.columns();
    return IntStream.range(0, columns.size())
        .filter(
            i ->
                filled.get(i)
                    || columns.get(i).core() != Column.Core.PERMISSIBLE
                    || (domain != null && domain.variable(columns.get(i).name()) != null))
        .toArray();
  }

  /** Once all subjects are added: for a domain and a test's code, the code that is written. */
  BinaryOperator<String> finalTestCodes() {
    Memoizer<String, Map<String, String>> texts = new Memoizer<>(names::resolve);
    return (domain, code) -> texts.get(domain).getOrDefault(code, code);
  }

  /** The rows must be copies, since they are changed. */
  private Dataset withDeferredNames(Dataset dataset) {
    Map<String, String> texts = names.resolve(dataset.domain());
    int[] deferred =
        Stream.of("--TESTCD", "--TEST", "VISIT")
            .mapToInt(dataset::indexOf)
            .filter(at -> at >= 0 && !texts.isEmpty())
            .toArray();
    Rows rows = dataset.rows();
    return dataset.with(
        dataset.columns(),
        visitor ->
            rows.forEach(
                (row, line) -> {
                  for (int at : deferred) {
                    if (SponsorTestCodes.isProvisional(row[at])) {
                      row[at] = texts.getOrDefault(row[at], "");
                    }
                  }
                  visitor.row(row, line);
                }));
  }

  @Override
  public void close() throws IOException {
    subjects.close();
  }
}

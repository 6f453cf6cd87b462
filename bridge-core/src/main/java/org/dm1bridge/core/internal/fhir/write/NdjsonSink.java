package org.dm1bridge.core.internal.fhir.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.internal.json.ResourceEncoder;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Writes a file for each resource type, with a resource on each line. */
final class NdjsonSink implements Sink<List<NdjsonSink.Line>> {
  /** An encoded resource. One that subjects share has its key, so that it is written once. */
  @SuppressWarnings("ArrayRecordComponent") // Lines are never compared.
  record Line(String type, @Nullable String sharedKey, byte[] json) {
    static Line of(Resource resource) {
      String key = Parties.isShared(resource) ? Fhir.key(resource) : null;
      return new Line(resource.fhirType(), key, ResourceEncoder.encode(resource).getBytes(UTF_8));
    }
  }

  private final HubRecord study;
  private final OutputFolder out;
  private final Tally tally;
  private final Map<String, OutputStream> files = new HashMap<>();
  private final Map<String, Long> counts = new HashMap<>();
  private final Set<String> shared = new HashSet<>();

  NdjsonSink(HubRecord study, OutputFolder out, Tally tally) {
    this.study = study;
    this.out = out;
    this.tally = tally;
  }

  @Override
  public List<Line> prepare(SubjectRecord record) {
    return linesOf(record);
  }

  private static List<Line> linesOf(HubRecord record) {
    List<Line> lines = Lists.transform(List.copyOf(record.resources()), Line::of);
    // A large record has no room for its text as well, so each line is encoded as it is written.
    return record.isLarge() ? lines : List.copyOf(lines);
  }

  @Override
  public void write(List<Line> lines) throws IOException {
    for (Line line : lines) {
      if (line.sharedKey() == null || shared.add(line.sharedKey())) {
        OutputStream file = files.get(line.type());
        if (file == null) {
          file = out.stream(line.type() + ".ndjson");
          files.put(line.type(), file);
        }
        file.write(line.json());
        file.write('\n');
        counts.merge(line.type(), 1L, Long::sum);
      }
    }
  }

  @Override
  public void finish() throws IOException {
    write(linesOf(study));
    close();
    counts.forEach(tally::output);
  }

  @Override
  public boolean onlyReads() {
    return true;
  }

  @Override
  public boolean holdsEverything() {
    return true;
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files.values().toArray(OutputStream[]::new));
    files.clear();
  }
}

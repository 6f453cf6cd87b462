package org.dm1bridge.cdisc.internal.check;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.ParallelDatasets;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.define.Define;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.tabular.store.RowCodec;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Checks rows in any order and in bounded memory. Each is checked by itself as it comes, and then
 * again among its subject's rows, which are gathered on disk.
 */
public final class RowChecks implements Closeable {
  private static final int MOST_PAIRS = 100_000;
  private static final int CHUNK_ROWS = 1_000;

  /** Starts the keys of groups that are no subject's rows. */
  private static final String OTHER = "\u0001";

  private final StudyDatasets study;
  private final @Nullable Define define;
  private final boolean converting;
  private final Consumer<Finding> findings;
  private final SortedSpool subjects;
  private final ScratchFolder scratch;
  private final Map<String, Set<String>> studyValues = new ConcurrentHashMap<>();

  /** By a dataset's position, its rules that hold among the rows of a subject or of nobody. */
  private final Map<Integer, List<DatasetRule>> rules = new ConcurrentHashMap<>();

  /**
   * Starts the checks of a study.
   *
   * @param converting whether the datasets are being made, so that what the source lacks only warns
   */
  public RowChecks(
      StudyDatasets study,
      @Nullable Define define,
      boolean converting,
      ScratchFolder scratch,
      Consumer<Finding> findings) {
    this.study = study;
    this.define = define;
    this.converting = converting;
    this.findings = findings;
    this.scratch = scratch;
    subjects = new SortedSpool(scratch, Comparator.naturalOrder());
  }

  /**
   * Reads each dataset once, on any thread, and lets a visitor of the caller's see its rows too.
   */
  public void read(Function<Dataset, Rows.Visitor> also) throws IOException {
    ParallelDatasets.each(
        IntStream.range(0, study.datasets().size()).boxed().toList(),
        (index, found) -> {
          Pass pass = new Pass(index, found);
          Rows.Visitor other = also.apply(pass.dataset);
          pass.dataset
              .rows()
              .forEach(
                  (cells, line) -> {
                    other.row(cells, line);
                    pass.row(cells, line);
                  });
          pass.flush();
        },
        scratch,
        findings);
    Workers.map(
        subjects.groups(), SortedSpool.Group::bytes, this::check, found -> found.forEach(findings));
  }

  /** A chunk is its dataset's position, its number of rows, their lines, and then the rows. */
  private synchronized void spool(String owner, int dataset, List<Integer> lines, byte[] rows)
      throws IOException {
    ByteBuffer chunk = ByteBuffer.allocate((2 + lines.size()) * Integer.BYTES + rows.length);
    chunk.putInt(dataset).putInt(lines.size());
    lines.forEach(chunk::putInt);
    subjects.add(owner, chunk.put(rows).array());
  }

  private List<Finding> check(SortedSpool.Group group) {
    SubjectDatasets subject = new SubjectDatasets();
    List<byte[]> chunks = new ArrayList<>(group.records());
    chunks.sort(Comparator.comparingInt(bytes -> ByteBuffer.wrap(bytes).getInt()));
    for (byte[] bytes : chunks) {
      ByteBuffer chunk = ByteBuffer.wrap(bytes);
      int dataset = chunk.getInt();
      int[] lines = new int[chunk.getInt()];
      for (int i = 0; i < lines.length; i++) {
        lines[i] = chunk.getInt();
      }
      subject.add(
          new SubjectDatasets.Chunk(
              study.datasets().get(dataset),
              RowCodec.unpack(bytes, chunk.position()),
              lines,
              Objects.requireNonNull(rules.get(dataset))));
    }
    List<Finding> found = new ArrayList<>();
    subject.domains().forEach(rows -> checkDomain(rows, subject, group.key(), found));
    String subjid = converting ? subject.first("DM.SUBJID") : "";
    found.replaceAll(
        finding ->
            finding.about(
                group.key().startsWith(OTHER) ? null : subjid.isEmpty() ? group.key() : subjid));
    return found;
  }

  private static void checkDomain(
      List<SubjectDatasets.Chunk> chunks,
      SubjectDatasets subject,
      String owner,
      List<Finding> found) {
    boolean nobody = owner.startsWith(OTHER);
    boolean likeRows = owner.startsWith(OTHER + "=");
    Set<String> seen = new HashSet<>();
    Map<String, Finding> alone = new LinkedHashMap<>();
    for (SubjectDatasets.Chunk chunk : chunks) {
      for (int i = 0; i < chunk.lines().length; i++) {
        String[] row = chunk.rows().get(i);
        int line = chunk.lines()[i];
        for (int number = 0; number < chunk.rules().size(); number++) {
          DatasetRule rule = chunk.rules().get(number);
          if (!rule.when().holds(row, subject)) {
            continue;
          }
          String test = rule.rule().test();
          boolean acrossStudy = test.equals("unique-in-study");
          if (acrossStudy && !nobody) {
            continue;
          }
          boolean repeat = test.isEmpty() || !seen.add(rule.key(row));
          if (test.equals("repeated")) {
            alone.compute(
                rule.key(row), (key, earlier) -> repeat ? null : rule.brokenBy(row, line));
          } else if (repeat && (!likeRows || acrossStudy)) {
            found.add(rule.brokenBy(row, line));
          }
        }
      }
    }
    found.addAll(alone.values());
  }

  @Override
  public void close() throws IOException {
    subjects.close();
  }

  /** The first look at one dataset's rows. */
  private final class Pass {
    final Dataset dataset;
    private final int index;
    private final Consumer<Finding> findings;
    private final ValueChecks values;
    private final List<DatasetRule> studyWide = new ArrayList<>();
    private final List<Map<String, String>> partners = new ArrayList<>();
    private final Set<String> reported = new HashSet<>();
    private final SubjectDatasets nobody = new SubjectDatasets();
    private final RowCodec chunk = new RowCodec();
    private final List<Integer> lines = new ArrayList<>();
    private final int subjectAt;
    private final int personAt;
    private String owner = "";

    Pass(int position, Consumer<Finding> findings) throws IOException {
      this.findings = findings;
      dataset = study.datasets().get(position);
      index = position;
      subjectAt = dataset.indexOf("USUBJID");
      personAt = dataset.indexOf("APID");
      values =
          new ValueChecks(dataset, define == null ? null : define.find(dataset.name()), converting);
      List<DatasetRule> bound = DatasetRule.all(study, dataset, converting, studyValues);
      rules.put(
          position,
          bound.stream()
              .filter(
                  rule ->
                      List.of("", "unique", "repeated", "unique-in-study")
                          .contains(rule.rule().test()))
              .toList());
      for (DatasetRule rule : bound) {
        if (List.of("one-to-one", "follows", "unique-in-study").contains(rule.rule().test())
            && !rule.others().isEmpty()) {
          studyWide.add(rule);
          partners.add(new HashMap<>());
          partners.add(new HashMap<>());
        }
      }
    }

    void row(String[] row, int line) throws IOException {
      String subject = subjectAt < 0 || row[subjectAt].isEmpty() ? null : row[subjectAt];
      List<Finding> wrong = values.check(row);
      for (int i = 0; i < wrong.size(); i++) {
        findings.accept(wrong.get(i).at(dataset.file(), line).about(subject));
      }
      for (int i = 0; i < studyWide.size(); i++) {
        DatasetRule rule = studyWide.get(i);
        if (rule.value(row).isEmpty() || !rule.when().holds(row, nobody)) {
          continue;
        }
        if (rule.rule().test().equals("unique-in-study")) {
          RowCodec single = new RowCodec();
          single.add(row);
          spool(OTHER + "=" + rule.key(row), index, List.of(line), single.take());
        } else if (clashes(rule, row, i)
            && reported.size() < MOST_PAIRS
            && reported.add(rule.key(row))) {
          findings.accept(rule.brokenBy(row, line).about(subject));
        }
      }
      String key = subject != null ? subject : OTHER + otherOwner(row, line);
      if (!key.equals(owner) || lines.size() >= CHUNK_ROWS) {
        flush();
      }
      owner = key;
      chunk.add(row);
      lines.add(line);
    }

    /**
     * Rows that belong to nobody are compared in batches, in case a whole dataset lacks USUBJID.
     */
    private String otherOwner(String[] cells, int line) {
      return personAt >= 0 && !cells[personAt].isEmpty()
          ? "AP" + cells[personAt]
          : dataset.name() + line / MOST_PAIRS;
    }

    private boolean clashes(DatasetRule rule, String[] row, int number) {
      String value = rule.value(row);
      String context = rule.context(row);
      return !context.isEmpty()
          && (changes(partners.get(2 * number), context, value)
              || (rule.rule().test().equals("one-to-one")
                  && changes(partners.get(2 * number + 1), value, context)));
    }

    private static boolean changes(Map<String, String> known, String key, String value) {
      String first = known.size() < MOST_PAIRS ? known.putIfAbsent(key, value) : known.get(key);
      return first != null && !first.equals(value);
    }

    void flush() throws IOException {
      if (!lines.isEmpty()) {
        spool(owner, index, lines, chunk.take());
        lines.clear();
      }
    }
  }
}

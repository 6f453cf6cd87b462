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
import org.dm1bridge.cdisc.internal.check.ConformanceRule.Test;
import org.dm1bridge.cdisc.internal.dataset.Column;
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
 * Checks rows in any order and in bounded memory. A first pass checks each row's values and sorts
 * the rows by subject on disk. A second pass applies the rules to each subject's rows.
 */
public final class RowChecks implements Closeable {
  private static final int MOST_PAIRS = 100_000;
  private static final int CHUNK_ROWS = 1_000;

  /** Starts the sort key of rows that belong to no subject. */
  private static final String NO_SUBJECT = "\u0001";

  /**
   * Starts the sort key that brings together rows with a value that must be unique in the study.
   */
  private static final String SAME_VALUE = NO_SUBJECT + "=";

  private final StudyDatasets study;
  private final @Nullable Define define;
  private final boolean converting;
  private final Consumer<Finding> findings;
  private final SortedSpool subjects;
  private final ScratchFolder scratch;
  private final Map<String, Set<String>> studyValues = new ConcurrentHashMap<>();

  private final ExpectedFindings expected = new ExpectedFindings();

  /** The rules of the second pass, by the dataset's position in the study. */
  private final Map<Integer, List<DatasetRule>> subjectRules = new ConcurrentHashMap<>();

  /** While {@code converting}, what the source lacks is a warning and no error. */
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

  /** Checks all datasets in parallel. The caller's visitor sees each row in the same reading. */
  public void read(Function<Dataset, Rows.Visitor> visitors) throws IOException {
    List<Integer> positions = IntStream.range(0, study.datasets().size()).boxed().toList();
    ParallelDatasets.each(
        positions, (at, found) -> new FirstPass(at, found).run(visitors), scratch, findings);
    Workers.map(
        subjects.groups(),
        SortedSpool.Group::bytes,
        this::checkSubject,
        found -> found.forEach(findings));
  }

  /** After {@link #read}: what CDISC's engine is expected to report beyond these checks. */
  public ExpectedFindings expected() {
    return expected;
  }

  /** Spools a chunk: its dataset's position, its number of rows, their lines, and the rows. */
  private synchronized void spool(String owner, int dataset, List<Integer> lines, byte[] rows)
      throws IOException {
    ByteBuffer chunk = ByteBuffer.allocate((2 + lines.size()) * Integer.BYTES + rows.length);
    chunk.putInt(dataset).putInt(lines.size());
    lines.forEach(chunk::putInt);
    subjects.add(owner, chunk.put(rows).array());
  }

  private List<Finding> checkSubject(SortedSpool.Group group) {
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
      List<String[]> rows = RowCodec.unpack(bytes, chunk.position());
      List<DatasetRule> rules = Objects.requireNonNull(subjectRules.get(dataset));
      subject.add(new SubjectDatasets.Chunk(study.datasets().get(dataset), rows, lines, rules));
    }
    List<Finding> found = new ArrayList<>();
    subject.domains().forEach(rows -> checkDomain(rows, subject, group.key(), found));
    if (!group.key().startsWith(SAME_VALUE)) {
      subject.domains().stream()
          .flatMap(List::stream)
          .forEach(chunk -> expected.count(chunk.dataset(), chunk.rows(), subject));
    }
    String subjid = converting ? subject.first("DM.SUBJID") : "";
    String name = subjid.isEmpty() ? group.key() : subjid;
    found.replaceAll(finding -> finding.about(group.key().startsWith(NO_SUBJECT) ? null : name));
    return found;
  }

  private void checkDomain(
      List<SubjectDatasets.Chunk> chunks,
      SubjectDatasets subject,
      String key,
      List<Finding> found) {
    boolean ofSubject = !key.startsWith(NO_SUBJECT);
    boolean sameValue = key.startsWith(SAME_VALUE);
    Set<String> seen = new HashSet<>();
    Map<String, Finding> unrepeated = new LinkedHashMap<>();
    for (SubjectDatasets.Chunk chunk : chunks) {
      for (int i = 0; i < chunk.lines().length; i++) {
        String[] row = chunk.rows().get(i);
        int line = chunk.lines()[i];
        for (DatasetRule rule : chunk.rules()) {
          Test test = rule.rule().test();
          boolean acrossStudy = test == Test.UNIQUE_IN_STUDY;
          if ((acrossStudy && ofSubject) || !rule.when().holds(row, subject)) {
            continue;
          }
          boolean repeat = test != Test.NONE && !seen.add(rule.key(row));
          if (test == Test.REPEATED) {
            unrepeated.compute(
                rule.key(row), (k, first) -> repeat ? null : rule.brokenBy(row, line));
          } else if ((test == Test.NONE || repeat) && (acrossStudy || !sameValue)) {
            found.add(study.sources().locate(rule.brokenBy(row, line), chunk.dataset(), row));
          }
        }
      }
    }
    found.addAll(unrepeated.values());
  }

  @Override
  public void close() throws IOException {
    subjects.close();
  }

  /** A rule that spans subjects, with the pairs of values that it has seen so far. */
  private record StudyRule(
      DatasetRule rule, Map<String, String> valueByContext, Map<String, String> contextByValue) {
    boolean conflicts(String[] row) {
      String value = rule.value(row);
      String context = rule.context(row);
      return !context.isEmpty()
          && (differs(valueByContext, context, value)
              || (rule.rule().test() == Test.ONE_TO_ONE
                  && differs(contextByValue, value, context)));
    }

    private static boolean differs(Map<String, String> known, String key, String value) {
      String first = known.size() < MOST_PAIRS ? known.putIfAbsent(key, value) : known.get(key);
      return first != null && !first.equals(value);
    }
  }

  /** Checks one dataset's values and study-wide rules, and spools its rows by subject. */
  private final class FirstPass {
    private final Dataset dataset;
    private final int position;
    private final Consumer<Finding> findings;
    private final List<ValueChecks> values = new ArrayList<>();
    private final List<StudyRule> studyRules = new ArrayList<>();
    private final Set<String> reported = new HashSet<>();
    private final SubjectDatasets noSubject = new SubjectDatasets();
    private final RowCodec chunk = new RowCodec();
    private final List<Integer> lines = new ArrayList<>();
    private final int subjectAt;
    private final int personAt;
    private String chunkKey = "";

    FirstPass(int position, Consumer<Finding> findings) throws IOException {
      this.position = position;
      this.findings = findings;
      dataset = study.datasets().get(position);
      subjectAt = dataset.indexOf("USUBJID");
      personAt = dataset.indexOf("APID");
      Define.Group declared = define == null ? null : define.find(dataset.name());
      Set<String> reportedTerms = new HashSet<>();
      for (Column column : dataset.columns()) {
        values.add(new ValueChecks(dataset, column, declared, converting, reportedTerms));
      }
      List<DatasetRule> secondPass = new ArrayList<>();
      ConditionCompiler conditions = new ConditionCompiler(study, dataset, studyValues);
      for (DatasetRule rule : DatasetRule.compile(dataset, conditions, converting)) {
        Test test = rule.rule().test();
        boolean pairs = test == Test.ONE_TO_ONE || test == Test.FOLLOWS;
        if (!pairs) {
          secondPass.add(rule);
        }
        if ((pairs || test == Test.UNIQUE_IN_STUDY) && !rule.others().isEmpty()) {
          studyRules.add(new StudyRule(rule, new HashMap<>(), new HashMap<>()));
        }
      }
      subjectRules.put(position, secondPass);
      expected.watch(dataset, conditions);
    }

    void run(Function<Dataset, Rows.Visitor> visitors) throws IOException {
      Rows.Visitor visitor = visitors.apply(dataset);
      dataset.rows().forEach((row, line) -> check(row, line, visitor));
      flush();
    }

    private void check(String[] row, int line, Rows.Visitor visitor) throws IOException {
      visitor.row(row, line);
      String subject = subjectAt < 0 || row[subjectAt].isEmpty() ? null : row[subjectAt];
      for (int i = 0; i < row.length; i++) {
        List<Finding> wrong = values.get(i).check(row[i], row);
        for (int j = 0; j < wrong.size(); j++) {
          report(wrong.get(j).at(dataset.file(), line).about(subject), row);
        }
      }
      for (StudyRule studyRule : studyRules) {
        DatasetRule rule = studyRule.rule();
        if (rule.value(row).isEmpty() || !rule.when().holds(row, noSubject)) {
          continue;
        }
        if (rule.rule().test() == Test.UNIQUE_IN_STUDY) {
          RowCodec single = new RowCodec();
          single.add(row);
          spool(SAME_VALUE + rule.key(row), position, List.of(line), single.take());
        } else if (studyRule.conflicts(row)
            && reported.size() < MOST_PAIRS
            && reported.add(rule.key(row))) {
          report(rule.brokenBy(row, line).about(subject), row);
        }
      }
      String key = subject != null ? subject : NO_SUBJECT + personOrBatch(row, line);
      if (!key.equals(chunkKey) || lines.size() >= CHUNK_ROWS) {
        flush();
      }
      chunkKey = key;
      chunk.add(row);
      lines.add(line);
    }

    /**
     * Rows of no person, such as a device's and their qualifiers, are compared in batches, in case
     * a whole dataset lacks USUBJID.
     */
    private String personOrBatch(String[] row, int line) {
      boolean hasPerson = personAt >= 0 && !row[personAt].isEmpty();
      return hasPerson ? "AP" + row[personAt] : Integer.toString(line / MOST_PAIRS);
    }

    private void report(Finding finding, String[] row) {
      findings.accept(study.sources().locate(finding, dataset, row));
    }

    private void flush() throws IOException {
      if (!lines.isEmpty()) {
        spool(chunkKey, position, lines, chunk.take());
        lines.clear();
      }
    }
  }
}

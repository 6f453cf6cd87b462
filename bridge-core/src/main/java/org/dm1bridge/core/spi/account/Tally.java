package org.dm1bridge.core.spi.account;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.hub.FreeTextField;
import org.dm1bridge.core.spi.hub.UnmappedElement;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.jspecify.annotations.Nullable;

/**
 * Adds up a run's subjects, values and findings, in memory that does not grow with their number.
 * Thread-safe.
 */
public final class Tally implements Closeable {
  private static final int NAMES_PER_REASON = 20;

  private final Map<Account.Outcome, Long> subjects = new EnumMap<>(Account.Outcome.class);
  private final Map<String, Long> leftOut = new LinkedHashMap<>();
  private final Map<String, List<Finding>> whoLeftOut = new HashMap<>();
  private final Map<Account.Flow, Long> flows = new HashMap<>();
  private final Map<Account.Flow, Long> lost = new HashMap<>();
  private final Map<String, String> inputs = new LinkedHashMap<>();
  private final Map<String, Long> outputs = new TreeMap<>();
  private final Map<String, String> identifiers = new LinkedHashMap<>();
  private final Map<String, String> identifiersMet = new TreeMap<>();
  private final Map<String, Long> subjectsWith = new TreeMap<>(NaturalOrder::compare);
  private final Map<FreeTextField, Long> freeText =
      new TreeMap<>(
          Comparator.comparing(FreeTextField::term)
              .thenComparing(FreeTextField::from)
              .thenComparing(FreeTextField::field));
  private final Map<UnmappedElement, Long> elements =
      new TreeMap<>(Comparator.comparing(UnmappedElement::path));
  private final Map<String, String> consentFields = new LinkedHashMap<>();
  private SourceLabels labels = SourceLabels.NONE;
  private final Path findingsFile;
  private final FindingTally findings;
  private final @Nullable Path ledgerFile;
  private final Writer ledger;

  public Tally(ScratchFolder scratch, boolean withLedger) throws IOException {
    this(scratch, withLedger, null);
  }

  /** The target is that of {@code --to}, or null. */
  public Tally(ScratchFolder scratch, boolean withLedger, @Nullable String target)
      throws IOException {
    findingsFile = scratch.newPath("findings.csv");
    findings = new FindingTally(findingsFile, target);
    ledgerFile = withLedger ? scratch.newPath("ledger.csv") : null;
    ledger = ledgerFile == null ? Writer.nullWriter() : Files.newBufferedWriter(ledgerFile);
    ledger.write(Account.LEDGER_HEADER);
  }

  public synchronized void add(Account account) throws IOException {
    subjects.merge(account.outcome(), 1L, Long::sum);
    if (!account.reason().isEmpty()) {
      leftOut.merge(account.reason(), 1L, Long::sum);
      List<Finding> who = whoLeftOut.computeIfAbsent(account.reason(), reason -> new ArrayList<>());
      if (who.size() < NAMES_PER_REASON) {
        account.findings().stream()
            .filter(finding -> finding.subject() != null)
            .reduce((earlier, last) -> last)
            .ifPresent(who::add);
      }
    }
    account.flows().forEach((flow, count) -> flows.merge(flow, (long) count, Long::sum));
    if (account.outcome() == Account.Outcome.WRITTEN) {
      account
          .flows()
          .forEach(
              (flow, count) -> {
                if (Unmapped.isClinical(flow)) {
                  lost.merge(flow, (long) count, Long::sum);
                }
              });
      account
          .elements()
          .forEach((element, count) -> elements.merge(element, (long) count, Long::sum));
      account.freeText().forEach((field, count) -> freeText.merge(field, (long) count, Long::sum));
      account.flows().keySet().stream()
          .collect(
              Collectors.toMap(
                  Account.Flow::from, flow -> flow.to().isEmpty() ? 0L : 1L, Math::max))
          .forEach((group, has) -> subjectsWith.merge(group, has, Long::sum));
    }
    account.findings().forEach(this::add);
    ledger.write(account.ledger());
  }

  public synchronized void add(Finding finding) {
    findings.add(finding, labels);
  }

  /** Gives the words for the forms and fields that findings name from here on. */
  public synchronized void labels(SourceLabels known) {
    labels = known;
  }

  /** Notes a field whose answers the consent gate obeyed, and what it records. */
  public synchronized void consentField(String field, String role) {
    consentFields.putIfAbsent(field, role);
  }

  /** Counts subjects that a validator checked without the hub. */
  public synchronized void checked(long count) {
    subjects.merge(Account.Outcome.CHECKED, count, Long::sum);
  }

  /** Notes an input, and what it was recognised as. */
  public synchronized void input(String name, String kind) {
    inputs.put(name, kind);
  }

  /** Notes rows or resources that were written to a dataset, form or resource type. */
  public synchronized void output(String name, long count) {
    outputs.merge(name, count, Long::sum);
  }

  /** Notes that no data was written after all. */
  public synchronized void discardOutputs() {
    outputs.clear();
    freeText.clear();
  }

  /** Notes a source field that is withheld as an identifier, and why it counts as one. */
  public synchronized void identifier(String field, String why) {
    identifiers.putIfAbsent(field, why);
  }

  /**
   * The same for a field that a worker meets. These follow by name, so that timing does not show.
   */
  public synchronized void identifierMet(String field, String why) {
    identifiersMet.merge(field, why, BinaryOperator.minBy(Comparator.naturalOrder()));
  }

  /** The totals so far. */
  public synchronized Totals report() {
    Map<Fate, Long> values = new EnumMap<>(Fate.class);
    for (Fate fate : Fate.values()) {
      values.put(fate, 0L);
    }
    flows.forEach((flow, count) -> values.merge(flow.fate(), count, Long::sum));
    long written = count(Account.Outcome.WRITTEN);
    long withheld = count(Account.Outcome.WITHHELD);
    long rejected = count(Account.Outcome.REJECTED);
    long clinical = lost.values().stream().mapToLong(Long::longValue).sum();
    long statuses = flows.keySet().stream().filter(Unmapped::isStatus).mapToLong(flows::get).sum();
    return new Totals(
        new Totals.Subjects(
            written + withheld + rejected + count(Account.Outcome.CHECKED),
            written,
            withheld,
            rejected),
        Collections.unmodifiableMap(values),
        findings.groups(),
        Collections.unmodifiableMap(new TreeMap<>(outputs)),
        Collections.unmodifiableMap(new LinkedHashMap<>(freeText)),
        new Unmapped(
            clinical, statuses, values.getOrDefault(Fate.UNMAPPED, 0L) - clinical - statuses),
        labels);
  }

  private long count(Account.Outcome outcome) {
    return subjects.getOrDefault(outcome, 0L);
  }

  /**
   * What the report tells beyond the totals.
   *
   * @param inputs each input's kind, by name
   * @param leftOut how many subjects each reason removed
   * @param whoLeftOut the finding that says why, for each of the first few of them
   * @param lost those of the flows that are unmapped clinical values
   * @param elements how often each element of FHIR input reached no cell
   * @param identifiers why each withheld field counts as an identifier
   * @param subjectsWith how many written subjects have data from each form, dataset or resource
   *     type
   * @param consentFields what each field that the consent gate obeyed records
   * @param byField the findings, in a group for each message and source field
   * @param ungrouped those for which there was no room among these, by code
   */
  public record Details(
      Map<String, String> inputs,
      Map<String, Long> leftOut,
      Map<String, List<Finding>> whoLeftOut,
      Map<Account.Flow, Long> flows,
      Map<String, String> identifiers,
      Map<String, Long> subjectsWith,
      Map<Account.Flow, Long> lost,
      Map<UnmappedElement, Long> elements,
      Map<String, String> consentFields,
      List<Totals.Group> byField,
      List<Totals.Group> ungrouped,
      SourceLabels labels) {}

  /** The details, for the report of a run that has ended. They are not copied. */
  public synchronized Details details() {
    Map<Account.Flow, Long> sorted =
        new TreeMap<>(
            Comparator.comparing(Account.Flow::from, NaturalOrder::compare)
                .thenComparing(Account.Flow::fate)
                .thenComparing(Account.Flow::to)
                .thenComparing(Account.Flow::reason)
                .thenComparing(Account.Flow::field));
    sorted.putAll(flows);
    identifiersMet.forEach(identifiers::putIfAbsent);
    return new Details(
        inputs,
        leftOut,
        whoLeftOut,
        sorted,
        identifiers,
        subjectsWith,
        lost,
        elements,
        consentFields,
        findings.byField().groups(),
        findings.byField().beyond(),
        labels);
  }

  /** Moves findings.csv and ledger.csv into the report. Nothing may be added afterwards. */
  public synchronized void moveListsTo(OutputFolder out) throws IOException {
    close();
    Files.move(findingsFile, out.path(OutputFolder.REPORT + "findings.csv"));
    if (ledgerFile != null) {
      Files.move(ledgerFile, out.path(OutputFolder.REPORT + "ledger.csv"));
    }
  }

  @Override
  public synchronized void close() throws IOException {
    try (ledger) {
      findings.close();
    }
  }
}

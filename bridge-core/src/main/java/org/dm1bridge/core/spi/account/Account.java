package org.dm1bridge.core.spi.account;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.privacy.search.IdentifyingTexts;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.FreeTextField;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.UnmappedElement;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.hl7.fhir.r4.model.Consent;
import org.jspecify.annotations.Nullable;

/**
 * What one record adds to the report. It is made on the record's own thread, and holds no resource.
 *
 * @param reason why the subject was not written, or ""
 * @param ledger the record's lines of ledger.csv, or "" if none was asked for
 * @param freeText how many texts left from each free-text field
 * @param elements how often each element of a FHIR resource reached no cell
 */
public record Account(
    Outcome outcome,
    String reason,
    Map<Flow, Integer> flows,
    List<Finding> findings,
    String ledger,
    Map<FreeTextField, Integer> freeText,
    Map<UnmappedElement, Integer> elements) {

  /** What became of a record. */
  public enum Outcome {
    WRITTEN,
    WITHHELD,
    REJECTED,
    CHECKED,
    NO_SUBJECT
  }

  /**
   * The way that a value took.
   *
   * @param from the form, dataset or resource type that it came in
   * @param field its field if it did not go through as it was, and otherwise ""
   * @param to the resource type, dataset or form that it went to, or ""
   */
  public record Flow(String from, String field, Fate fate, String reason, String to) {}

  static final String LEDGER_HEADER =
      "file,line,subject,field,fate,resource,path,dataset,seq,variable,reason\n";

  public static Account ofWritten(SubjectRecord record, boolean ledger) {
    return of(Outcome.WRITTEN, "", record, findingsOf(record), ledger);
  }

  public static Account ofChecked(SubjectRecord record) {
    return of(Outcome.CHECKED, "", record, findingsOf(record), false);
  }

  /**
   * All of the subject's values are withheld, so of its findings only the errors stay, without
   * their values.
   */
  public static Account ofWithheld(SubjectRecord record, Withholding why, boolean ledger) {
    List<Finding> findings = new ArrayList<>();
    record.findings().stream()
        .filter(finding -> finding.severity() == Severity.ERROR)
        .forEach(finding -> findings.add(finding.quoting(null)));
    List<Consent> consents = record.all(Consent.class);
    SourceValue place =
        record.ledger().anySourceOf(consents.isEmpty() ? record.patient() : consents.get(0));
    findings.add(place == null ? why.finding() : why.finding().at(place.file(), place.line()));
    record.ledger().stopAll(Fate.WITHHELD, why.reason());
    return of(Outcome.WITHHELD, why.reason(), record, about(record, findings), ledger);
  }

  /** The account of a subject who was left out without being read. */
  public static Account ofUnread(Withholding why) {
    return new Account(Outcome.WITHHELD, why.reason(), Map.of(), List.of(), "", Map.of(), Map.of());
  }

  public static Account ofRejected(SubjectRecord record, Finding error, boolean ledger) {
    String reason = error.code().replace('-', ' ');
    record.ledger().stopAll(Fate.REJECTED, reason);
    List<Finding> findings = about(record, List.of(error));
    return of(Outcome.REJECTED, reason, record, findings, ledger);
  }

  /**
   * The account of values that belong to no subject. A source may hand the tally any number of
   * these.
   */
  public static Account ofStudy(HubRecord record, boolean ledger) {
    return of(Outcome.NO_SUBJECT, "", record, record.findings(), ledger);
  }

  private static List<Finding> findingsOf(SubjectRecord record) {
    return about(
        record,
        record.findings().stream().map(finding -> withoutIdentifier(finding, record)).toList());
  }

  /** The findings with their subject's pseudonym, and with the record id if that may be shown. */
  public static List<Finding> about(SubjectRecord record, List<Finding> findings) {
    String pseudonym = record.pseudonym();
    String id = findings.isEmpty() ? null : shownRecordId(record);
    return findings.stream()
        .map(finding -> finding.about(pseudonym))
        .map(
            finding ->
                id == null
                    ? finding
                    : finding.from(
                        Objects.requireNonNullElse(finding.source(), FindingSource.UNKNOWN)
                            .ofRecord(id)))
        .toList();
  }

  /** The record id, "" if it is or holds an identifier, or null if the source has none. */
  public static @Nullable String shownRecordId(SubjectRecord record) {
    String id = record.recordId();
    return id == null || id.equals(record.pseudonym()) || !IdentifyingTexts.mustHide(record, id)
        ? id
        : "";
  }

  private static Finding withoutIdentifier(Finding finding, SubjectRecord record) {
    boolean hidden = finding.value() != null && IdentifyingTexts.mustHide(record, finding.value());
    return hidden ? finding.quoting(null) : finding;
  }

  private static Account of(
      Outcome outcome, String reason, HubRecord record, List<Finding> findings, boolean ledger) {
    Map<Flow, Integer> flows = new HashMap<>();
    Map<FreeTextField, Integer> freeText = new HashMap<>();
    Map<UnmappedElement, Integer> elements = new HashMap<>();
    for (SourceValue value : record.ledger().values()) {
      value.freeTextSent().forEach(field -> freeText.merge(field, 1, Integer::sum));
      value.unmappedElements().forEach(element -> elements.merge(element, 1, Integer::sum));
      SourceValue.Home home = value.firstHome();
      String to =
          value.isCarried() && !value.deliveries().isEmpty()
              ? value.deliveries().get(0).dataset()
              : value.isCarried() && home != null ? home.resource().fhirType() : "";
      boolean named = value.fate() != Fate.MAPPED && reason.isEmpty();
      String why = value.fate() == Fate.MAPPED ? "" : value.reason();
      Flow flow = new Flow(value.group(), named ? value.field() : "", value.fate(), why, to);
      flows.merge(flow, 1, Integer::sum);
    }
    return new Account(
        outcome, reason, flows, findings, ledger ? ledgerLines(record) : "", freeText, elements);
  }

  /** A line for each cell that a value went to, else for each element that holds it, else one. */
  private static String ledgerLines(HubRecord record) {
    String subject = record instanceof SubjectRecord one ? one.pseudonym() : "";
    StringBuilder lines = new StringBuilder();
    try (CsvWriter csv = new CsvWriter(lines)) {
      for (SourceValue value : record.ledger().values()) {
        for (SourceValue.Delivery to : value.deliveries()) {
          csv.row(line(value, subject, Fhir.key(to.resource()), to.path(), to));
        }
        if (value.deliveries().isEmpty()) {
          for (SourceValue.Home home : value.homes()) {
            csv.row(line(value, subject, Fhir.key(home.resource()), home.path(), null));
          }
          if (value.firstHome() == null) {
            csv.row(line(value, subject, "", "", null));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return lines.toString();
  }

  private static List<String> line(
      SourceValue value,
      String subject,
      String resource,
      String path,
      SourceValue.@Nullable Delivery cell) {
    return List.of(
        value.file(),
        value.line() == 0 ? "" : Integer.toString(value.line()),
        subject,
        value.field(),
        value.fate().code(),
        resource,
        path,
        cell == null ? "" : cell.dataset(),
        cell == null ? "" : cell.seq(),
        cell == null ? "" : cell.variable(),
        reasonOf(value));
  }

  private static String reasonOf(SourceValue value) {
    String reason = value.fate() == Fate.MAPPED ? "" : value.reason();
    return value.unmappedElements().isEmpty()
        ? reason
        : value.unmappedElements().stream()
            .map(UnmappedElement::path)
            .distinct()
            .collect(
                Collectors.joining(
                    ", ", reason.isEmpty() ? "no place for " : reason + "; no place for ", ""));
  }
}

package org.dm1bridge.core;

import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.Remedy;
import org.jspecify.annotations.Nullable;

/** What a run did: the content of {@code report/report.json}. Immutable. */
public final class Report {
  private final Totals totals;

  Report(Totals totals) {
    this.totals = totals;
  }

  /** How many subjects were read: those written, withheld and rejected, or those validated. */
  public long subjectsRead() {
    return totals.subjects().read();
  }

  /** How many subjects are in the output. */
  public long subjectsWritten() {
    return totals.subjects().written();
  }

  /** How many subjects their consent or the cohort's criteria held back. */
  public long subjectsWithheld() {
    return totals.subjects().withheld();
  }

  /** How many subjects could not be converted. */
  public long subjectsRejected() {
    return totals.subjects().rejected();
  }

  /** How many source values there are, which is the sum of the fates. */
  public long valuesRead() {
    return totals.valuesRead();
  }

  /** How many source values met this fate. */
  public long values(Fate fate) {
    return totals.values().getOrDefault(fate, 0L);
  }

  /** The rows or resources written, by file or resource type. */
  public Map<String, Long> outputs() {
    return totals.outputs();
  }

  /** Whether something was rejected or found invalid. */
  public boolean hasErrors() {
    return totals.hasErrors();
  }

  /** The groups of like findings, errors first. */
  public List<Group> findings() {
    return totals.findings().stream().map(Group::new).toList();
  }

  /** Findings that differ only in where they apply. */
  public static final class Group {
    private final Totals.Group group;

    private Group(Totals.Group group) {
      this.group = group;
    }

    /** How much they matter. */
    public Severity severity() {
      return group.first().severity();
    }

    /** A stable name, such as {@code invalid-date}. */
    public String code() {
      return group.first().code();
    }

    /** What is wrong and how to mend it. Its wording may change. */
    public String message() {
      return Remedy.adviceOf(group.first());
    }

    /** The field, variable or FHIR element, or null. */
    public @Nullable String field() {
      return group.first().field();
    }

    /** In how many places it applies. */
    public long count() {
      return group.count();
    }

    /** The first hundred places. {@code report/findings.csv} has them all. */
    public List<Place> places() {
      return group.places().stream().map(Place::new).toList();
    }
  }

  /** Where a finding applies. */
  public static final class Place {
    private final Finding finding;

    private Place(Finding finding) {
      this.finding = finding;
    }

    /** The file's name, or null. */
    public @Nullable String file() {
      return finding.file();
    }

    /** The line from 1, or 0 where the finding is not about one. */
    public int line() {
      return finding.line();
    }

    /** The subject's pseudonym, or null. */
    public @Nullable String subject() {
      return finding.subject();
    }

    /** The offending text, or null if there is none or privacy withholds it. */
    public @Nullable String value() {
      return finding.value();
    }
  }
}

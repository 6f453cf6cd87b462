package org.dm1bridge.cdisc.internal.check;

import static org.dm1bridge.cdisc.internal.check.RuleLevel.ADVICE;
import static org.dm1bridge.cdisc.internal.check.RuleLevel.DATA;
import static org.dm1bridge.cdisc.internal.check.RuleLevel.STRUCTURE;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.ColumnStats;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.define.Define;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.xpt.XptFormat;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/** Checks the type, format, length and terminology of one variable's values. Not thread-safe. */
final class ValueChecks {
  private static final int MOST_REPORTED_TERMS = 20_000;
  private static final int MOST_VALID_TERMS = 1_000;

  /** SDTMIG asks for these, although the codelist lacks them. */
  private static final Set<String> FURTHER_RACES = Set.of("MULTIPLE", "OTHER");

  private final Dataset dataset;
  private final Column column;
  private final Define.@Nullable Item declared;
  private final boolean converting;
  private final int testNameAt;
  private final Set<String> reportedTerms;
  private final Set<String> validTerms = new HashSet<>();
  private final List<Finding> found = new ArrayList<>();
  private @Nullable String lastValid;
  private String value = "";

  /** The variables of a dataset share {@code reportedTerms}, so that one limit bounds them all. */
  ValueChecks(
      Dataset dataset,
      Column column,
      Define.@Nullable Group group,
      boolean converting,
      Set<String> reportedTerms) {
    this.dataset = dataset;
    this.column = column;
    this.converting = converting;
    this.reportedTerms = reportedTerms;
    testNameAt = dataset.indexOf("--TEST");
    declared = group == null ? null : group.find(column.name());
  }

  /** What is wrong with the variable's cell in a row. The next call reuses the list. */
  List<Finding> check(String cell, String[] row) {
    if (cell.equals(lastValid)) {
      return List.of();
    }
    value = cell;
    found.clear();
    if (value.isEmpty()) {
      checkMissing(row);
    } else {
      if (!column.isNumber()) {
        checkText();
        checkTerm(row);
      } else if (!NumberText.isNumber(value)) {
        add(STRUCTURE, "invalid-number", "A numeric variable holds text.");
      }
      if (declared != null) {
        checkAgainstDefine(declared);
      }
    }
    lastValid = found.isEmpty() && !(cell.isEmpty() && is("USUBJID")) ? cell : lastValid;
    return found;
  }

  /** A comment that points at no subject's record may be about the study as a whole. */
  private boolean isGeneralComment(String[] row) {
    int record = dataset.indexOf("IDVARVAL");
    return dataset.domain().equals("CO") && (record < 0 || row[record].isBlank());
  }

  private void checkMissing(String[] row) {
    boolean otherOwner =
        is("USUBJID") && (dataset.has("POOLID") || dataset.has("APID") || isGeneralComment(row));
    if (column.core() == Column.Core.REQUIRED && !otherOwner) {
      String message = "A required variable is empty. Complete the data or the study's settings.";
      add(DATA, "CORE-000356", message, null);
    }
  }

  private void checkText() {
    String format = column.format();
    if (format.equals("datetime") && !IsoDates.isDate(value)) {
      add(
          STRUCTURE,
          "invalid-date",
          "This is not a real ISO 8601 date, such as 2024-03-01 or 2024-03.");
    }
    if (format.equals("duration") && !IsoDates.isDuration(value) && !IsoDates.isDate(value)) {
      add(DATA, "invalid-duration", "This is not an ISO 8601 duration, such as P3D.");
    }
    if (is("DOMAIN") && !value.equals(dataset.domain())) {
      add(STRUCTURE, "CORE-000598", "DOMAIN does not agree with the dataset's name.");
    }
    if (Character.isWhitespace(value.charAt(0))) {
      add(ADVICE, "CORE-000867", "The text starts with a space.");
    }
    if (value.equals(".")) {
      add(ADVICE, "CORE-000890", "A full stop stands for a missing text. Leave it empty.");
    }
    if (!Ascii.isPlain(value)) {
      String message = "The text is not printable ASCII, which a regulator's tools may garble.";
      add(ADVICE, "value-not-ascii", message);
    }
    // A character has at most three bytes, so those of a short text need no counting.
    int limit = XptFormat.LONGEST_VALUE;
    if (value.length() * 3 > limit && ColumnStats.bytesOf(value) > limit) {
      String message = "The text has more than 200 bytes. Continue it in a supplemental qualifier.";
      add(DATA, "value-too-long", message);
    }
  }

  private void checkTerm(String[] row) {
    if (column.codelists().isEmpty()
        || validTerms.contains(value)
        || (column.name().endsWith("STRESC") && NumberText.isNumber(value))
        || (is("RACE") && FURTHER_RACES.contains(value))) {
      return;
    }
    List<Codelist> lists = Codelists.of(column);
    Codelist holder =
        lists.stream().filter(list -> list.term(value) != null).findFirst().orElse(null);
    if (holder == null && lists.stream().noneMatch(Codelist::extensible)) {
      String message = "The value is not in the CDISC codelist " + lists.get(0).id();
      add(DATA, "term-not-allowed", message + ", which cannot be extended.");
      return;
    }
    if (holder == null && !is("RDOMAIN") && isFirstReport()) {
      String message = "The value extends the CDISC codelist " + lists.get(0).id();
      add(RuleLevel.NOTE, "term-added", message + ". Check that no CDISC term means the same.");
    } else if (holder != null && column.name().endsWith("TESTCD")) {
      // Whether a test code is right depends on the name beside it, so it is not remembered.
      String name = testNameAt < 0 ? null : holder.nameOf(value);
      if (name != null && !name.equals(row[testNameAt]) && isFirstReport()) {
        String message = "The test's name is not the one that CDISC terminology gives this code.";
        add(ADVICE, "test-name-differs", message, value + ": " + name);
      }
    } else if (validTerms.size() < MOST_VALID_TERMS) {
      validTerms.add(value);
    }
  }

  private boolean isFirstReport() {
    return reportedTerms.size() < MOST_REPORTED_TERMS
        && reportedTerms.add(column.name() + "=" + value);
  }

  private void checkAgainstDefine(Define.Item item) {
    if (!column.isNumber() && item.length() > 0 && ColumnStats.bytesOf(value) > item.length()) {
      add(DATA, "define-length", "The value is longer than define.xml says.");
    }
    if (item.dataType().equals("integer")
        && NumberText.isNumber(value)
        && !NumberText.isInteger(NumberText.canonical(value))) {
      add(DATA, "define-type", "define.xml declares an integer, but the value has decimals.");
    }
    Set<String> terms = item.values();
    if (!terms.isEmpty()
        && !terms.contains(value)
        && !terms.contains(NumberText.canonical(value))) {
      String message = "The value is not in the codelist that define.xml gives the variable.";
      add(DATA, "define-codelist", message);
    }
  }

  private boolean is(String variable) {
    return column.name().equals(variable);
  }

  private void add(RuleLevel level, String code, String message) {
    add(level, code, message, value);
  }

  private void add(RuleLevel level, String code, String message, @Nullable String quoted) {
    found.add(level.finding(code, message, converting).in(column.name()).quoting(quoted));
  }
}

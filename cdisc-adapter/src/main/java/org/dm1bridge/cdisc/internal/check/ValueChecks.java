package org.dm1bridge.cdisc.internal.check;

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

/**
 * Checks each cell of a dataset by itself: its type, format, length and terminology. Not
 * thread-safe.
 */
final class ValueChecks {
  private static final int MOST_REMEMBERED = 20_000;
  private static final int MOST_GOOD = 1_000;

  /** The guide asks for these, although the codelist lacks them. */
  private static final Set<String> FURTHER_RACES = Set.of("MULTIPLE", "OTHER");

  private final Dataset dataset;
  private final Define.@Nullable Group declared;
  private final boolean converting;
  private final int testAt;
  private final String[] lastGood;
  private final List<Set<String>> goodTerms = new ArrayList<>();
  private final Set<String> reportedTerms = new HashSet<>();
  private final List<Finding> found = new ArrayList<>();

  ValueChecks(Dataset dataset, Define.@Nullable Group declared, boolean converting) {
    this.dataset = dataset;
    this.declared = declared;
    this.converting = converting;
    testAt = dataset.indexOf("--TEST");
    lastGood = new String[dataset.columns().size()];
    dataset.columns().forEach(column -> goodTerms.add(new HashSet<>()));
  }

  /** What is wrong in a row. The list is good until the next call. */
  List<Finding> check(String[] cells) {
    found.clear();
    for (int i = 0; i < cells.length; i++) {
      if (!cells[i].equals(lastGood[i])) {
        int before = found.size();
        check(dataset.columns().get(i), cells[i], cells, goodTerms.get(i));
        if (found.size() == before) {
          lastGood[i] = cells[i];
        }
      }
    }
    return found;
  }

  private void check(Column column, String cell, String[] cells, Set<String> terms) {
    if (cell.isEmpty()) {
      boolean otherOwner =
          column.name().equals("USUBJID") && (dataset.has("POOLID") || dataset.has("APID"));
      if (column.core() == Column.Core.REQUIRED && !otherOwner) {
        add(
            RuleLevel.DATA,
            "CORE-000356",
            "A required variable is empty. Complete the source or the study file.",
            column,
            null);
      }
      return;
    }
    if (column.isNumber()) {
      if (!NumberText.isNumber(cell)) {
        add(RuleLevel.STRUCTURE, "invalid-number", "A numeric variable holds text.", column, cell);
      }
    } else {
      text(column, cell);
      if (!column.codelists().isEmpty() && !terms.contains(cell)) {
        int before = found.size();
        terminology(column, cell, cells);
        // Whether a test code is right depends on the name beside it.
        if (found.size() == before
            && terms.size() < MOST_GOOD
            && !column.name().endsWith("TESTCD")) {
          terms.add(cell);
        }
      }
    }
    Define.Item item = declared == null ? null : declared.find(column.name());
    if (item != null) {
      declaration(item, column, cell);
    }
  }

  private void text(Column column, String cell) {
    if (column.format().equals("datetime") && !IsoDates.isDate(cell)) {
      add(
          RuleLevel.STRUCTURE,
          "invalid-date",
          "This is not a real ISO 8601 date, such as 2024-03-01 or 2024-03.",
          column,
          cell);
    }
    if (column.format().equals("duration")
        && !IsoDates.isDuration(cell)
        && !IsoDates.isDate(cell)) {
      add(
          RuleLevel.DATA,
          "invalid-duration",
          "This is not an ISO 8601 duration, such as P3D.",
          column,
          cell);
    }
    if (column.name().equals("DOMAIN") && !cell.equals(dataset.domain())) {
      add(
          RuleLevel.STRUCTURE,
          "CORE-000598",
          "DOMAIN does not agree with the dataset's name.",
          column,
          cell);
    }
    if (Character.isWhitespace(cell.charAt(0))) {
      add(RuleLevel.ADVICE, "CORE-000867", "The text starts with a space.", column, cell);
    }
    if (cell.equals(".")) {
      add(
          RuleLevel.ADVICE,
          "CORE-000890",
          "A full stop stands for a missing text. Leave it empty.",
          column,
          cell);
    }
    if (!Ascii.isPlain(cell)) {
      add(
          RuleLevel.ADVICE,
          "value-not-ascii",
          "The text is not printable ASCII, which a regulator's tools may garble.",
          column,
          cell);
    }
    if (cell.length() * 3 > XptFormat.LONGEST_VALUE
        && ColumnStats.bytesOf(cell) > XptFormat.LONGEST_VALUE) {
      add(
          RuleLevel.DATA,
          "value-too-long",
          "The text has more than 200 bytes. Continue it in a supplemental qualifier.",
          column,
          cell);
    }
  }

  private void terminology(Column column, String cell, String[] cells) {
    if ((column.name().endsWith("STRESC") && NumberText.isNumber(cell))
        || (column.name().equals("RACE") && FURTHER_RACES.contains(cell))) {
      return;
    }
    List<Codelist> lists = Codelists.of(column);
    Codelist holder =
        lists.stream().filter(list -> list.term(cell) != null).findFirst().orElse(null);
    if (holder != null) {
      int nameAt = column.name().endsWith("TESTCD") ? testAt : -1;
      String name = nameAt < 0 ? null : holder.nameOf(cell);
      if (name != null && !name.equals(cells[nameAt]) && isNew(column, cell)) {
        add(
            RuleLevel.ADVICE,
            "test-name-differs",
            "The test's name is not the one that CDISC terminology gives this code.",
            column,
            cell + ": " + name);
      }
    } else if (lists.stream().noneMatch(Codelist::extensible)) {
      add(
          RuleLevel.DATA,
          "term-not-allowed",
          "The value is not in the CDISC codelist "
              + lists.get(0).id()
              + ", which cannot be extended.",
          column,
          cell);
    } else if (!column.name().equals("RDOMAIN") && isNew(column, cell)) {
      add(
          RuleLevel.NOTE,
          "term-added",
          "The value extends the CDISC codelist "
              + lists.get(0).id()
              + ". Check that no CDISC term means the same.",
          column,
          cell);
    }
  }

  private boolean isNew(Column column, String cell) {
    return reportedTerms.size() < MOST_REMEMBERED && reportedTerms.add(column.name() + "=" + cell);
  }

  private void declaration(Define.Item item, Column column, String cell) {
    if (!column.isNumber() && item.length() > 0 && ColumnStats.bytesOf(cell) > item.length()) {
      add(
          RuleLevel.DATA,
          "define-length",
          "The value is longer than define.xml says.",
          column,
          cell);
    }
    if (item.dataType().equals("integer")
        && NumberText.isNumber(cell)
        && !NumberText.isInteger(NumberText.canonical(cell))) {
      add(
          RuleLevel.DATA,
          "define-type",
          "define.xml declares an integer, but the value has decimals.",
          column,
          cell);
    }
    if (!item.values().isEmpty()
        && !item.values().contains(cell)
        && !item.values().contains(NumberText.canonical(cell))) {
      add(
          RuleLevel.DATA,
          "define-codelist",
          "The value is not in the codelist that define.xml gives the variable.",
          column,
          cell);
    }
  }

  private void add(
      RuleLevel level, String code, String message, Column column, @Nullable String cell) {
    found.add(level.finding(code, message, converting).in(column.name()).quoting(cell));
  }
}

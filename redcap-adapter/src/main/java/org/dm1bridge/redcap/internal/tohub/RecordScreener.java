package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.redcap.internal.hub.BirthDateParts;
import org.dm1bridge.redcap.internal.hub.FieldValidator;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.RowKey;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one record's cells into form instances, and stops those that cannot go on: identifiers, and
 * invalid values.
 */
final class RecordScreener {
  private static final Pattern INSTANCE = Pattern.compile("0*([1-9]\\d{0,8})(?:\\.0+)?");
  private static final Pattern NOT_IN_EVENT = Pattern.compile("[/#]|\\s");
  private static final Finding IDENTIFYING_VALUE =
      Finding.warning(
          "identifying-value",
          "This value has the form of an e-mail address, a phone number or a national number, or is an age in days, so it was withheld. If the field holds none of these, mark it as no identifier.");
  private static final Finding UNCUT_BIRTH_DATE =
      Finding.warning(
          "birth-date-unreadable",
          "This field is mapped to a birth date, but its day cannot be told from the rest, so it was withheld. Write it as YYYY-MM-DD, YYYY-MM or YYYY.");
  private static final String NOT_COMPLETED = "[not completed]";

  private record RawCell(ExportColumn column, String text, SourceValue value) {
    boolean isInFileOf(RawCell other) {
      return value.file().equals(other.value.file());
    }

    /**
     * Two kinds of export differ in their white space, and in what REDCap derives rather than
     * takes.
     */
    boolean agreesWith(RawCell other) {
      return text.equals(other.text)
          || (!isInFileOf(other)
              && (!column.isImportable()
                  || (column.field().kind() == FieldKind.TEXT
                      && StringUtils.deleteWhitespace(text)
                          .equals(StringUtils.deleteWhitespace(other.text)))));
    }

    /** REDCap exports these for a form that nobody has opened. */
    boolean isFiller() {
      return column.role() == ExportColumn.Role.TIMESTAMP
          ? text.equals(NOT_COMPLETED)
          : column.role() != ExportColumn.Role.VALUE && text.equals("0");
    }
  }

  private final Project project;
  private final Set<String> undescribed;
  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final UsualMissingCodes usualCodes;
  private final SubjectRecord record;
  private final BirthDateParts birthParts;
  private final Set<String> repeats = new HashSet<>();
  private final Map<FormInstance, List<RawCell>> forms = new HashMap<>();
  private final Map<String, List<SourceValue>> groups = new TreeMap<>();

  RecordScreener(
      Project project,
      Set<String> undescribed,
      FormBindings bindings,
      IdentifierFields identifiers,
      UsualMissingCodes usualCodes,
      SubjectRecord record) {
    this.usualCodes = usualCodes;
    this.undescribed = undescribed;
    this.project = project;
    this.bindings = bindings;
    this.identifiers = identifiers;
    this.record = record;
    birthParts = new BirthDateParts(identifiers.mapped());
  }

  void add(ExportRow row) {
    RowKey key = tidy(row.key());
    FindingSource keys = FindingSource.ofRow(row.key().event(), key == null ? "" : key.instance());
    for (ExportRow.Value cell : row.cells()) {
      ExportColumn column = project.column(cell.column());
      if (column == null && cell.column().equals(project.idField().name())) {
        continue;
      }
      String form = column == null ? "record" : column.form();
      SourceValue value =
          record.ledger().read(row.file(), cell.line(), form, cell.column()).inRow(keys);
      if (column != null) {
        add(new RawCell(column, cell.text(), value), key);
      } else if (cell.column().equals(ExportColumn.GROUP)) {
        groups.computeIfAbsent(cell.text(), group -> new ArrayList<>()).add(value);
      } else if (cell.column().equals(ExportColumn.SURVEY_IDENTIFIER)) {
        record.secrets().add(cell.text());
        value.stop(Fate.WITHHELD, "a direct identifier");
      } else {
        value.stop(Fate.UNMAPPED, "its form has no field");
      }
    }
  }

  /** The key in its one spelling, or null if it names no row that REDCap could hold. */
  static @Nullable RowKey tidy(RowKey key) {
    Matcher instance = INSTANCE.matcher(key.instance());
    boolean valid = key.instance().isEmpty() ? key.instrument().isEmpty() : instance.matches();
    return valid
        ? new RowKey(
            key.event().isEmpty() ? "" : NOT_IN_EVENT.matcher(key.event()).replaceAll("_"),
            key.instrument(),
            key.instance().isEmpty() ? "" : instance.group(1))
        : null;
  }

  private void add(RawCell raw, @Nullable RowKey key) {
    if (!isMissingCode(raw)) {
      identifiers.noteIdentifier(raw.column().field(), raw.text(), record);
      birthParts.add(raw.column().field(), raw.text());
    }
    if (key != null
        && (key.instrument().isEmpty() || key.instrument().equals(raw.column().form()))) {
      forms
          .computeIfAbsent(new FormInstance(raw.column().form(), key), form -> new ArrayList<>())
          .add(raw);
    } else if (raw.isFiller()) {
      raw.value().stop(Fate.UNMAPPED, Unmapped.UNTOUCHED);
    } else if (key != null
        && undescribed.contains(raw.column().name())
        && bindings.consentPaths(raw.column().name()).isEmpty()) {
      raw.value().stop(Fate.UNMAPPED, "its column is in no form");
      report(
          raw,
          Finding.warning(
              "column-of-no-form",
              "This column is not in the dictionary, and has values on the rows of several forms. Those on repeating rows are left out. Make it a field of a form."),
          false);
    } else {
      reject(
          raw,
          key == null
              ? Finding.error(
                  "invalid-repeat-instance",
                  "This row's repeat instance is not a number from 1 up. Correct it.")
              : Finding.error(
                  "wrong-row",
                  "This field is not in the repeating form that its row names. Move the value to a row of its own form."),
          false);
    }
  }

  /**
   * A form that somebody touched.
   *
   * @param usable its cells that go on
   * @param stopped the columns whose cells were rejected or withheld
   * @param visitDates the cells that its visit has taken out of the usable ones
   */
  record FilledForm(
      FormInstance form, List<FormCell> usable, List<String> stopped, List<FormCell> visitDates) {}

  /** The data access groups that the record's rows name, each with its cells. */
  Map<String, List<SourceValue>> groups() {
    return groups;
  }

  /** Checks and hands over the forms that somebody touched. */
  List<FilledForm> takeFilledForms() {
    birthParts.noteIn(record);
    List<FilledForm> filled = new ArrayList<>();
    List<FormInstance> instances = new ArrayList<>(forms.keySet());
    instances.sort(Comparator.comparing(FormInstance::origin, RowOrigin.ORDER));
    for (FormInstance form : instances) {
      List<RawCell> cells = Objects.requireNonNull(forms.remove(form));
      if (cells.stream().allMatch(RawCell::isFiller)) {
        cells.forEach(raw -> raw.value().stop(Fate.UNMAPPED, Unmapped.UNTOUCHED));
        continue;
      }
      Map<String, List<RawCell>> byColumn = new LinkedHashMap<>();
      for (RawCell raw : cells) {
        byColumn.computeIfAbsent(raw.column().name(), name -> new ArrayList<>(1)).add(raw);
      }
      List<FormCell> usable = new ArrayList<>(byColumn.size());
      List<String> stopped = new ArrayList<>(0);
      byColumn.forEach(
          (column, copies) -> {
            FormCell cell = isUnambiguous(copies) ? check(copies.get(0), form) : null;
            if (cell != null) {
              usable.add(cell);
            } else {
              stopped.add(column);
            }
          });
      filled.add(
          new FilledForm(
              form,
              identifiers.mapped().hasAges() ? MappedAges.coarsen(usable, identifiers) : usable,
              stopped,
              new ArrayList<>(0)));
    }
    return filled;
  }

  private boolean isUnambiguous(List<RawCell> copies) {
    if (copies.size() > 1 && copies.stream().anyMatch(raw -> !raw.agreesWith(copies.get(0)))) {
      Finding conflict =
          Finding.error(
              "conflicting-rows",
              "Two rows give this field of one record different values, so neither is used. Remove the wrong row.");
      copies.forEach(raw -> reject(raw, conflict, true));
      return false;
    }
    for (RawCell repeat : copies.subList(1, copies.size())) {
      repeat.value().stop(Fate.UNMAPPED, Unmapped.REPEATED);
      boolean sameFile = repeat.isInFileOf(copies.get(0));
      Finding repeated =
          sameFile
              ? Finding.warning("repeated-row", "This row repeats another, and counts once.")
              : Finding.warning(
                  "repeated-export",
                  "Another of the inputs has this record's values too, and they count once. Name one export of a project.");
      int line = sameFile ? repeat.value().line() : 0;
      if (repeats.add(repeated.code() + repeat.value().file() + line)) {
        record.report(repeated.at(repeat.value().file(), repeat.value().line()));
      }
    }
    return true;
  }

  private @Nullable FormCell check(RawCell raw, FormInstance form) {
    Field field = raw.column().field();
    if (identifiers.isWithheld(raw.column())) {
      withhold(raw, form, field.kind() == FieldKind.FILE ? "a file" : "a direct identifier");
      return null;
    }
    if (identifiers.mapped().isOmitted(raw.column())) {
      stop(raw, Fate.WITHHELD, "the field map omits it");
      return null;
    }
    if (!isMissingCode(raw) && identifiers.isUncuttable(field, raw.text())) {
      withhold(raw, form, "a birth date that cannot be cut to its month");
      report(raw, UNCUT_BIRTH_DATE, false);
      return null;
    }
    if (!isMissingCode(raw) && identifiers.isIdentifyingValue(field, raw.text())) {
      withhold(raw, form, "a direct identifier");
      report(raw, IDENTIFYING_VALUE, false);
      return null;
    }
    if (raw.column().role() == ExportColumn.Role.TIMESTAMP && raw.isFiller()) {
      raw.value().stop(Fate.UNMAPPED, Unmapped.UNFINISHED_SURVEY);
      return null;
    }
    if (isMissingCode(raw)) {
      return new FormCell(raw.column(), raw.text(), true, false, raw.value());
    }
    try {
      String text = FieldValidator.canonical(raw.column(), raw.text());
      Finding doubt = usualCodes.doubt(field, text, FieldValidator.outOfRange(field, text));
      if (doubt != null) {
        report(raw, doubt, true);
      }
      String leaving =
          identifiers.isAge(field) && !identifiers.isFineAge(field)
              ? IdentifierRule.withoutDecimals(text)
              : text;
      return text.isEmpty()
          ? null
          : new FormCell(raw.column(), leaving, false, !leaving.equals(text), raw.value());
    } catch (InvalidValueException bad) {
      reject(raw, usualCodes.explain(bad.asError(), raw.column(), raw.text()), true);
      return null;
    }
  }

  private boolean isMissingCode(RawCell raw) {
    return raw.column().role() == ExportColumn.Role.VALUE
        && project.layout().missingDataCodes().containsKey(raw.text())
        && !raw.column().field().choices().containsKey(raw.text());
  }

  private void reject(RawCell raw, Finding error, boolean quote) {
    stop(raw, Fate.REJECTED, error.code().replace('-', ' '));
    report(raw, error, quote);
  }

  private void withhold(RawCell raw, FormInstance form, String reason) {
    stop(raw, Fate.WITHHELD, reason);
    if (!raw.isFiller()) {
      record.withheld().addCell(form.origin(), raw.column().name(), raw.value());
    }
  }

  /** Keeps a cell from the hub. If it is part of a consent, the gate hears that it was not read. */
  private void stop(RawCell raw, Fate fate, String reason) {
    bindings.consentPaths(raw.column().name()).forEach(record::consentUnread);
    raw.value().stop(fate, reason);
  }

  private void report(RawCell raw, Finding finding, boolean quote) {
    boolean shown =
        quote
            && !identifiers.mapped().keepsBack(raw.column())
            && !identifiers.isUnquotable(raw.column().field(), raw.text());
    record.report(raw.value().locate(shown ? finding.quoting(raw.text()) : finding));
  }
}

package org.dm1bridge.app.service.setup.map;

import com.google.common.collect.Maps;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.setup.map.EntryRow.Named;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.jspecify.annotations.Nullable;

/** The controls for one row of the map, each with the engine's messages about it. */
public final class RowEditor {
  /** A form may have only so many fields. Further choices keep their terms. */
  private static final int MOST_CHOICES = 300;

  private static final List<String> DATE_PARTS = List.of("year", "month", "day", "time");
  private static final List<String> CONSENT_TERMS = List.of("permit", "deny", "withdrawn");

  private final RowDraft draft;
  private final MapEntry entry;
  private final SdtmTargets names;
  private final MapView view;
  private final Verdict verdict;

  /**
   * A choice or a fixed variable.
   *
   * @param term null if the row does not list it
   */
  public record Control(
      String key, String label, @Nullable String term, List<String> terms, String message) {}

  public record BoxLink(String label, String address) {}

  RowEditor(RowDraft draft, Verdict verdict, SdtmTargets names, MapView view) {
    this.draft = draft;
    this.verdict = verdict;
    this.names = names;
    this.view = view;
    entry = draft.entry;
  }

  public String name() {
    return entry.name();
  }

  public String fieldName() {
    return entry.field().name();
  }

  /** A term with its meaning, where it is only a letter or two. */
  public String gloss(String term) {
    String meaning =
        draft.termTarget() instanceof Variable variable ? names.meaningOf(variable, term) : "";
    return meaning.isEmpty() ? term : term + " (" + meaning + ")";
  }

  public String note() {
    return entry.field().note();
  }

  public String closeAddress() {
    return view.address("at", entry.name());
  }

  /** Whether it holds something else than the saved row. */
  public boolean isUnsaved() {
    return !MapEntry.sameMeaning(draft.cells(), RowDraft.saved(entry).cells());
  }

  public Verdict verdict() {
    return verdict;
  }

  public String spelling() {
    return String.join("; ", draft.spellings);
  }

  public List<Named> targets() {
    return draft.spellings.stream()
        .map(
            spelling ->
                RowDraft.parse(spelling).stream()
                    .findFirst()
                    .map(target -> Named.of(target, names))
                    .orElse(new Named("Not a target", spelling)))
        .toList();
  }

  /** The messages that belong to no other control. */
  public List<String> targetMessages() {
    Set<String> keys = new HashSet<>(draft.fixed.keySet());
    choices().forEach(choice -> keys.add(choice.key()));
    return verdict.mistakes().stream()
        .filter(message -> !isAboutUnit(message))
        .filter(message -> !keys.contains(StringUtils.substringBefore(message, "=")))
        .toList();
  }

  private String messageFor(String key) {
    return verdict.mistakes().stream()
        .filter(message -> message.startsWith(key + "="))
        .map(message -> StringUtils.substringAfter(message, ": "))
        .collect(Collectors.joining(" "));
  }

  private static boolean isAboutUnit(String message) {
    return message.startsWith("The unit of");
  }

  public String unit() {
    return draft.unit;
  }

  public String unitMessage() {
    return verdict.mistakes().stream()
        .filter(RowEditor::isAboutUnit)
        .collect(Collectors.joining(" "));
  }

  /** Whether the field may hold just a part of a date, which the column for units then names. */
  public boolean isDatePart() {
    return !draft.takesUnit(names)
        && (!entry.field().isDate() || !draft.unit.isEmpty())
        && draft.variables().stream().anyMatch(variable -> variable.name().endsWith("DTC"));
  }

  public boolean hasUnit() {
    return !isDatePart()
        && (!draft.unit.isEmpty() || (draft.takesUnit(names) && entry.choices().isEmpty()));
  }

  public List<String> units() {
    return isDatePart()
        ? withOwn(DATE_PARTS, draft.unit)
        : draft.variables().stream().flatMap(one -> names.units(one).stream()).distinct().toList();
  }

  private static List<String> withOwn(List<String> terms, @Nullable String own) {
    return own == null || own.isEmpty() || terms.contains(own)
        ? terms
        : Stream.concat(terms.stream(), Stream.of(own)).toList();
  }

  public String choiceSpelling() {
    return FieldMapFile.spelling(Maps.filterValues(draft.choices, term -> !term.contains("|")));
  }

  /** Whether the choices take only the listed terms. */
  public boolean isClosed() {
    return !(draft.termTarget() instanceof Variable variable) || names.isClosed(variable);
  }

  public List<String> terms() {
    return draft.termTarget() instanceof Variable variable ? names.terms(variable) : CONSENT_TERMS;
  }

  public List<Control> choices() {
    if (draft.termTarget() == null) {
      return List.of();
    }
    List<String> terms = isClosed() ? terms() : List.of();
    return entry.choices().entrySet().stream()
        .limit(terms.size() > 50 ? MOST_CHOICES / 10 : MOST_CHOICES)
        .map(
            choice -> {
              String term = draft.choices.get(choice.getKey());
              return new Control(
                  choice.getKey(),
                  choice.getValue(),
                  term,
                  withOwn(terms, term),
                  messageFor(choice.getKey()));
            })
        .toList();
  }

  public int choicesNotShown() {
    return draft.termTarget() == null ? 0 : entry.choices().size() - choices().size();
  }

  public boolean isBox() {
    return !entry.box().isEmpty();
  }

  /** The variables that have a fixed value, and those that often do. */
  public List<Control> fixed() {
    List<Variable> variables = draft.variables();
    String domain = variables.isEmpty() ? "" : variables.get(0).domain();
    return Stream.concat(
            variables.stream().flatMap(variable -> names.fixable(variable).stream()),
            draft.fixed.keySet().stream())
        .distinct()
        .filter(
            name ->
                variables.stream().noneMatch(one -> one.name().equals(name))
                    || draft.fixed.containsKey(name))
        .map(
            name -> {
              Variable variable = Variable.of(domain, name);
              return new Control(
                  name,
                  StringUtils.capitalize(names.nameOf(variable)),
                  draft.fixed.get(name),
                  names.terms(variable),
                  messageFor(name));
            })
        .toList();
  }

  public boolean canFix() {
    return !draft.variables().isEmpty() || !draft.fixed.isEmpty();
  }

  public boolean hasFixed() {
    return !draft.fixed.isEmpty();
  }

  /** The boxes of a checkbox, each of which may have a target of its own. */
  public List<BoxLink> boxes() {
    FormField field = entry.field();
    return !field.isCheckbox() || isBox()
        ? List.of()
        : field.choices().entrySet().stream()
            .map(
                box ->
                    new BoxLink(
                        box.getValue(), view.address("field", field.checkboxColumn(box.getKey()))))
            .toList();
  }
}

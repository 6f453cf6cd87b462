package org.dm1bridge.app.service.setup.map;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.dm1bridge.app.service.setup.Proposals;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/** A row of the map as it stands in the editor, saved or not. */
final class RowDraft {
  /** In a list of terms: the choice gives no value. Any real term starts with {@code =}. */
  static final String NOTHING = "nothing";

  private static final int LONGEST = 400;

  final MapEntry entry;
  final List<String> spellings = new ArrayList<>();
  final Map<String, String> choices = new LinkedHashMap<>();
  final Map<String, String> fixed = new LinkedHashMap<>();
  String unit = "";

  private RowDraft(MapEntry entry) {
    this.entry = entry;
  }

  /** An ordinary answer. */
  static RowDraft blank(MapEntry entry) {
    return new RowDraft(entry);
  }

  static RowDraft saved(MapEntry entry) {
    RowDraft draft = new RowDraft(entry);
    draft.addTargets(entry.cell(MapEntry.TARGET));
    draft.unit = entry.cell(MapEntry.UNIT);
    draft.addChoices(entry.cell(MapEntry.CHOICES));
    pairs(entry.cell(FieldMapFile.FIXED))
        .forEach((name, value) -> draft.fixed.put(name.toUpperCase(Locale.ROOT), value));
    return draft;
  }

  /** What the editor's form holds. Choices without a control ride in the field {@code choices}. */
  static RowDraft sent(MapEntry entry, Map<String, String> form) {
    RowDraft draft = new RowDraft(entry);
    draft.addTargets(form.getOrDefault("targets", ""));
    draft.unit = tidy(form.getOrDefault("useUnit", form.getOrDefault("unit", "")));
    draft.addChoices(form.getOrDefault("choices", ""));
    for (String code : entry.choices().keySet()) {
      String chosen = form.get("term." + code);
      String typed = form.get("text." + code);
      if (NOTHING.equals(chosen)) {
        draft.choices.put(code, "");
      } else if (chosen != null || typed != null) {
        String term = tidy(typed != null ? typed : StringUtils.substring(chosen, 1));
        draft.choices.compute(code, (same, before) -> term.isEmpty() ? null : term);
      }
    }
    form.forEach(
        (name, value) -> {
          if (name.matches("fixed\\.\\w+") && !value.isBlank()) {
            draft.fixed.put(name.substring("fixed.".length()), tidy(value));
          }
        });
    if (!form.getOrDefault("fixName", "").isBlank()
        && !form.getOrDefault("fixValue", "").isBlank()) {
      draft.fixed.put(
          tidy(form.getOrDefault("fixName", "")).toUpperCase(Locale.ROOT),
          tidy(form.getOrDefault("fixValue", "")));
    }
    return draft;
  }

  private static String tidy(String text) {
    return StringUtils.left(StringUtils.normalizeSpace(text), LONGEST);
  }

  /** The pairs of a cell such as {@code 1=M | 2=F}, without what is no pair. */
  static Map<String, String> pairs(String cell) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String pair : StringUtils.split(cell, '|')) {
      String[] sides = pair.split("=", 2);
      if (sides.length == 2) {
        pairs.put(sides[0].strip(), sides[1].strip());
      }
    }
    return pairs;
  }

  private void addTargets(String cell) {
    try {
      FieldTarget.parse(StringUtils.normalizeSpace(cell)).stream()
          .map(Object::toString)
          .filter(spelling -> !spellings.contains(spelling))
          .forEach(spellings::add);
    } catch (BridgeException misspelt) {
      // It stays in sight, and the engine's message says what is wrong with it.
      spellings.add(tidy(cell));
    }
  }

  /** Terms for choices that the dictionary lacks have no control, and would bar every save. */
  private void addChoices(String cell) {
    pairs(cell)
        .forEach(
            (code, term) -> {
              if (entry.choices().isEmpty() || entry.choices().containsKey(code)) {
                choices.put(code, term);
              } else if (code.equals(entry.box())) {
                choices.putIfAbsent("1", term);
              }
            });
  }

  /** The targets that are spelt right. */
  List<FieldTarget> targets() {
    return spellings.stream().map(RowDraft::parse).flatMap(List::stream).toList();
  }

  static List<FieldTarget> parse(String spelling) {
    try {
      return FieldTarget.parse(spelling);
    } catch (BridgeException misspelt) {
      return List.of();
    }
  }

  List<Variable> variables() {
    return targets().stream().filter(Variable.class::isInstance).map(Variable.class::cast).toList();
  }

  /** The target whose terms the choices give: a variable, else a consent, else none. */
  @Nullable FieldTarget termTarget() {
    return Stream.concat(
            variables().stream(),
            targets().stream()
                .filter(one -> one instanceof FieldTarget.Consent || one == Role.WITHDRAWAL))
        .findFirst()
        .orElse(null);
  }

  boolean takesUnit(SdtmTargets names) {
    return variables().stream().anyMatch(names::takesUnit);
  }

  /** Does what a button of the editor asks: pick a target, add one, or drop one. */
  void retarget(Map<String, String> form, SdtmTargets names) {
    List<String> before = List.copyOf(spellings);
    String termsBefore = termKind();
    boolean tookUnit = takesUnit(names);
    boolean wasDate = variables().stream().anyMatch(one -> one.name().endsWith("DTC"));
    if (form.containsKey("pick")) {
      spellings.clear();
    }
    addTargets(form.getOrDefault("pick", form.getOrDefault("add", "")));
    spellings.remove(form.getOrDefault("drop", ""));
    if (spellings.equals(before)) {
      return;
    }

    if (!termKind().equals(termsBefore)) {
      proposeTerms(names);
    }
    boolean isDate = variables().stream().anyMatch(one -> one.name().endsWith("DTC"));
    if (!(tookUnit && takesUnit(names)) && !(wasDate && isDate)) {
      unit = "";
    }
    if (unit.isEmpty()) {
      unit = statedUnit(names);
    }
    fixed
        .keySet()
        .removeIf(name -> variables().stream().noneMatch(one -> name.startsWith(one.domain())));
  }

  /** Targets of one kind take the same terms, as the yes or no of any disease does. */
  private String termKind() {
    FieldTarget target = termTarget();
    return target instanceof Variable variable
        ? Strings.CS.removeStart(variable.name(), variable.domain())
        : String.valueOf(target);
  }

  private void proposeTerms(SdtmTargets names) {
    choices.clear();
    // A box, and a consent's choice, go by the engine's own reading until a person says otherwise.
    if (termTarget() instanceof Variable variable && entry.box().isEmpty()) {
      entry
          .choices()
          .forEach(
              (code, label) -> {
                String term = names.termOf(variable, label);
                if (term != null) {
                  choices.put(code, term);
                }
              });
    }
  }

  /** The one usual unit that the field's label or note states, or "". */
  private String statedUnit(SdtmTargets names) {
    List<String> words =
        List.of(StringUtils.split(entry.label() + " " + entry.field().note(), " ()[],;:"));
    List<String> stated =
        variables().stream()
            .flatMap(variable -> names.units(variable).stream())
            // One or two letters may be a word, as "in" is, unless they end the text.
            .filter(
                usual ->
                    usual.length() > 2
                        ? words.stream()
                            .anyMatch(
                                word ->
                                    word.replace("/l", "/L").replace("/dl", "/dL").equals(usual))
                        : !words.isEmpty() && words.get(words.size() - 1).equals(usual))
            .distinct()
            .toList();
    return stated.size() == 1 ? stated.get(0) : "";
  }

  /** A message for each text that a map cannot hold, which starts as the engine's would. */
  List<String> unwritable() {
    return Stream.concat(choices.entrySet().stream(), fixed.entrySet().stream())
        .filter(pair -> (pair.getKey() + pair.getValue()).contains("|"))
        .map(pair -> pair.getKey() + "=" + pair.getValue() + ": A term cannot have the sign |.")
        .toList();
  }

  /** The row's cells, as a person's word. Notes and further columns stay. */
  Map<String, String> cells() {
    Map<String, String> cells = new HashMap<>(entry.cells());
    boolean blank = spellings.isEmpty();
    cells.put(MapEntry.TARGET, String.join("; ", spellings));
    cells.put(MapEntry.UNIT, blank ? "" : unit);
    cells.put(MapEntry.CHOICES, blank ? "" : FieldMapFile.spelling(choices));
    cells.put(FieldMapFile.FIXED, blank ? "" : FieldMapFile.spelling(fixed));

    boolean same = targets().equals(entry.targets());
    if (same
        && entry.cell(MapEntry.BASIS).equalsIgnoreCase(Basis.DECLARED.toString())
        && namesTest()) {
      // Only a declared row may have a test code that CDISC's list lacks.
      String note = Strings.CS.removeStart(entry.cell(MapEntry.NOTE), Proposals.CHECKED);
      cells.put(MapEntry.NOTE, (Proposals.CHECKED + " " + note.strip()).strip());
    } else {
      cells.put(MapEntry.BASIS, Basis.CONFIRMED.toString());
    }
    if (!same && entry.isProposed()) {
      // The note gives the reason for the proposal, which would be misread as that of the new
      // target.
      cells.put(
          MapEntry.NOTE,
          ("The draft had proposed "
                  + entry.cell(MapEntry.TARGET)
                  + ". "
                  + entry.cell(MapEntry.NOTE))
              .strip());
    }
    cells.values().removeIf(String::isEmpty);
    return cells;
  }

  private boolean namesTest() {
    return variables().stream().anyMatch(SdtmTargets::hasOwnTestCode);
  }
}

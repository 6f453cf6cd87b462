package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.WithheldValues;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * The SDTM row that a template makes of a form instance's cells.
 *
 * @param values what each source says, for those that say something
 * @param unread the sources whose cells could not be read
 * @param texts by variable, with the template's constants
 */
record MappedRow(
    RowTemplate template,
    FormCells cells,
    Map<VariableSource, VariableSource.Value> values,
    List<VariableSource> unread,
    Map<String, String> texts) {

  private static final Finding NO_TOPIC =
      Finding.warning(
          "value-without-term",
          "The field that names this value's test or term is blank, so the value stays an ordinary answer. Fill that field in.");

  private static final Finding NOT_OCCURRED =
      Finding.warning(
          "value-without-occurrence",
          "The form does not say that this occurred, yet gives its date or dose, which therefore stays an ordinary answer. Check which is right.");

  /** The row, or null if the cells make none. */
  static @Nullable MappedRow of(RowTemplate template, FormCells cells) {
    MappedRow row =
        new MappedRow(template, cells, new LinkedHashMap<>(), new ArrayList<>(0), new HashMap<>());
    template.own().forEach(row::add);
    boolean entered = !row.values.isEmpty();
    if (!List.of("", "Y").contains(row.text("OCCUR"))) {
      for (VariableSource source : List.copyOf(row.values.keySet())) {
        if (source.claim().is("STDTC")
            || source.claim().is("ENDTC")
            || source.claim().is("ENRTPT")
            || source.claim().is("DOSE")) {
          cells.explain(source, NOT_OCCURRED);
          row.drop(source);
        }
      }
    }
    for (VariableSource source : template.shared()) {
      if (List.of("", "Y").contains(row.text("OCCUR"))
          || RowTemplate.describesCollection(source.claim())) {
        row.add(source);
      }
    }
    if (row.values.isEmpty() || !(entered || template.domain().isFindings())) {
      return null;
    }
    row.addConstants();
    return template.isDemographic() || (row.hasTopic() && row.saysSomething()) ? row : null;
  }

  private String text(String suffix) {
    return texts.getOrDefault(template.name(suffix), "");
  }

  private void add(VariableSource source) {
    boolean taken =
        values.keySet().stream()
            .anyMatch(other -> other.claim().name().equals(source.claim().name()));
    VariableSource.Value value = null;
    try {
      value = taken ? null : source.forward(cells::text);
    } catch (InvalidValueException bad) {
      cells.explain(
          source,
          Finding.warning(
              "value-not-for-variable",
              bad.getMessage()
                  + " The value stays an ordinary answer. Correct it, or the field's entry in the field map."));
      unread.add(source);
    }
    if (value != null) {
      values.put(source, value);
      value.term().further().forEach(texts::putIfAbsent);
      if (!value.term().text().isEmpty()
          && !(source.claim().isTopic() && template.domain().isFindings())) {
        texts.put(source.claim().name(), value.term().text());
      }
    } else if (source.columns().stream().anyMatch(cells::isUnread)) {
      unread.add(source);
    }
  }

  /** Takes a source's value out again. */
  void drop(VariableSource source) {
    VariableSource.Value value = values.remove(source);
    if (value != null) {
      texts.remove(source.claim().name());
      texts.keySet().removeAll(value.term().further().keySet());
    }
  }

  /** A constant does not stand in for an entry that could not be used, such as the unit "other". */
  private void addConstants() {
    Map<String, String> constants = new HashMap<>(template.constants());
    for (VariableSource source : template.sources()) {
      if (!source.claim().isTopic() && cells.isEntered(source)) {
        constants.remove(source.claim().name());
      }
    }
    if (!List.of("", "Y").contains(text("OCCUR"))) {
      // What did not occur has no frequency or route.
      constants
          .keySet()
          .removeIf(
              name ->
                  !name.endsWith("CAT")
                      && (template.topic() == null || !template.topic().cells().containsKey(name)));
    }
    if (text("ORRES").isEmpty()) {
      constants.remove(template.name("ORRESU"));
    }
    if (Stream.of("DOSE", "DOSTOT", "DOSTXT").allMatch(dose -> text(dose).isEmpty())) {
      constants.remove(template.name("DOSU"));
    }
    if (!texts.containsKey("AGE")) {
      constants.remove("AGEU");
    }
    constants.forEach(texts::putIfAbsent);
    if (!text("OCCUR").isEmpty() && template.topic() != null) {
      texts.putIfAbsent(template.name("PRESP"), "Y");
    }
    if (!template.domain().isFindings() && !text("DECOD").isEmpty()) {
      texts.putIfAbsent(template.domain().topic(), text("DECOD"));
    }
  }

  /** The name of its test or term, or "" if it has only a code. */
  String topicName() {
    return values.entrySet().stream()
        .filter(value -> value.getKey().claim().isTopic())
        .map(value -> value.getValue().term().text())
        .findFirst()
        .orElse(template.topic() == null ? "" : template.topic().name());
  }

  private boolean hasTopic() {
    if (template.topic() != null
        || texts.containsKey(template.domain().topic())
        || values.keySet().stream().anyMatch(source -> source.claim().isTopic())) {
      return true;
    }
    for (VariableSource source : unread) {
      SourceValue withheld = source.claim().isTopic() ? cells.withheld(source) : null;
      if (withheld != null) {
        cells.reportAt(withheld, NO_TOPIC.saying(NO_TOPIC.severity(), WithheldValues.MESSAGE));
        return false;
      }
    }
    template.own().stream()
        .filter(values::containsKey)
        .forEach(source -> cells.explain(source, NO_TOPIC));
    return false;
  }

  /**
   * A finding needs a result or the word that there is none; anything else, that it may have
   * occurred.
   */
  private boolean saysSomething() {
    if (template.domain().isFindings()) {
      if (!text("ORRES").isEmpty()) {
        // A result shows that the test was done, whatever a flag for its whole panel says.
        List.copyOf(values.keySet()).stream()
            .filter(source -> source.claim().is("STAT") || source.claim().is("REASND"))
            .forEach(this::drop);
        return true;
      }
      boolean resultEntered =
          template.own().stream()
              .anyMatch(source -> source.claim().is("ORRES") && cells.isEntered(source));
      return !resultEntered && !(text("STAT").isEmpty() && text("REASND").isEmpty());
    }
    for (VariableSource source : template.own()) {
      boolean isBox =
          source.claim().isTopic()
              && source instanceof ChoiceSource
              && !source.claim().box().isEmpty();
      boolean asksIfOccurred = source.claim().is("OCCUR") || source.claim().is("PRESP");
      if (!values.containsKey(source) && (isBox || (asksIfOccurred && cells.isEntered(source)))) {
        return false;
      }
    }
    return true;
  }
}

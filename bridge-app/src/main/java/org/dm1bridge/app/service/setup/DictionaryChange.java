package org.dm1bridge.app.service.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;

/** How one dictionary differs from an earlier one. Each list has fields' names, in their order. */
public final class DictionaryChange {
  private static final int MOST_NAMED = 8;

  private final Map<String, FormField> before;
  private final Map<String, FormField> after;

  DictionaryChange(ProjectDefinition earlier, ProjectDefinition later) {
    before = byName(earlier);
    after = byName(later);
  }

  private static Map<String, FormField> byName(ProjectDefinition dictionary) {
    Map<String, FormField> fields = new LinkedHashMap<>();
    dictionary.fields().forEach(field -> fields.put(field.name(), field));
    return fields;
  }

  /** The fields and the boxes of checkboxes, which a field map can name, each with its label. */
  private static Map<String, String> labels(Map<String, FormField> fields) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (FormField field : fields.values()) {
      labels.put(field.name(), field.label());
      if (field.isCheckbox()) {
        field
            .choices()
            .forEach(
                (code, box) -> labels.put(field.checkboxColumn(code), field.label() + ": " + box));
      }
    }
    return labels;
  }

  List<String> added() {
    return after.keySet().stream().filter(name -> !before.containsKey(name)).toList();
  }

  List<String> gone() {
    return before.keySet().stream().filter(name -> !after.containsKey(name)).toList();
  }

  /** The label of each field or box that is new, by its name. */
  public Map<String, String> addedLabels() {
    Map<String, String> added = labels(after);
    added.keySet().removeAll(labels(before).keySet());
    return added;
  }

  /** The label of each field or box that is gone, by its name. */
  Map<String, String> goneLabels() {
    Map<String, String> gone = labels(before);
    gone.keySet().removeAll(labels(after).keySet());
    return gone;
  }

  /** The fields whose choices are not what they were. */
  List<String> withOtherChoices() {
    return after.values().stream()
        .filter(
            field -> !before.getOrDefault(field.name(), field).choices().equals(field.choices()))
        .map(FormField::name)
        .toList();
  }

  /** The codes of a field that it has kept under another label, so that they may mean otherwise. */
  List<String> relabelledCodes(String name) {
    FormField earlier = before.get(name);
    FormField later = after.get(name);
    return earlier == null || later == null
        ? List.of()
        : earlier.choices().entrySet().stream()
            .filter(
                choice ->
                    !choice
                        .getValue()
                        .equalsIgnoreCase(
                            later.choices().getOrDefault(choice.getKey(), choice.getValue())))
            .map(Map.Entry::getKey)
            .toList();
  }

  /** Whether a field that is gone and a new one code their answers alike. */
  boolean hasSameChoices(String gone, String added) {
    FormField earlier = before.get(gone);
    FormField later = after.get(added);
    return earlier == null
        ? later == null
        : later != null && earlier.choices().equals(later.choices());
  }

  /** The codes that a field has lost. */
  Set<String> lostCodes(String name) {
    FormField earlier = before.get(name);
    FormField later = after.get(name);
    Set<String> lost = new TreeSet<>();
    if (earlier != null && later != null) {
      lost.addAll(earlier.choices().keySet());
      lost.removeAll(later.choices().keySet());
    }
    return lost;
  }

  /** What has changed, a sentence for each kind of change. */
  public List<String> sentences() {
    List<String> choices = withOtherChoices();
    List<String> reworded =
        after.values().stream()
            .filter(field -> !before.getOrDefault(field.name(), field).equals(field))
            .map(FormField::name)
            .filter(name -> !choices.contains(name))
            .toList();
    List<String> sentences = new ArrayList<>();
    tell(sentences, added(), "added");
    tell(sentences, gone(), "gone");
    tell(sentences, choices, "with other choices");
    tell(sentences, reworded, "changed in label, type or logic");
    return sentences.isEmpty()
        ? List.of("The fields are the same, but their order or details differ.")
        : sentences;
  }

  private static void tell(List<String> sentences, List<String> fields, String what) {
    if (!fields.isEmpty()) {
      sentences.add(
          "%s %s: %s."
              .formatted(
                  Plural.counted(fields.size(), "field"), what, Names.someOf(fields, MOST_NAMED)));
    }
  }
}

package org.dm1bridge.app.service.setup.map;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.text.Names;

/** What a dictionary added to the one that it replaced, and what it changed. */
final class DictionaryChanges {
  private final Map<String, FormField> earlier = new LinkedHashMap<>();
  private final List<String> removed;

  /** Without earlier fields, nothing is new. */
  DictionaryChanges(List<FormField> before, List<FormField> now) {
    before.forEach(field -> earlier.put(field.name(), field));
    Set<String> present = now.stream().map(FormField::name).collect(Collectors.toSet());
    removed = earlier.keySet().stream().filter(name -> !present.contains(name)).toList();
  }

  List<String> removed() {
    return removed;
  }

  boolean isAdded(FormField field) {
    return !earlier.isEmpty() && !earlier.containsKey(field.name());
  }

  /** What is different about a field that was there before, in a few sentences, or "". */
  String of(FormField field) {
    FormField before = earlier.get(field.name());
    if (before == null) {
      return "";
    }
    List<String> changes = new ArrayList<>();
    if (!before.label().equals(field.label())) {
      changes.add("Its label was “" + before.label() + "”.");
    }
    if (!before.note().equals(field.note())) {
      changes.add(
          before.note().isEmpty() ? "It has a new note." : "Its note was “" + before.note() + "”.");
    }
    if (!before.type().equals(field.type()) || !before.validation().equals(field.validation())) {
      changes.add("Its type was " + (before.type() + " " + before.validation()).strip() + ".");
    }
    if (!before.form().equals(field.form())) {
      changes.add("It was on the form " + before.form() + ".");
    }
    if (!before.formula().equals(field.formula())) {
      changes.add("Its calculation has changed.");
    }

    MapDifference<String, String> choices = Maps.difference(before.choices(), field.choices());
    list("New choices", choices.entriesOnlyOnRight().values().stream(), changes);
    list("Removed choices", choices.entriesOnlyOnLeft().values().stream(), changes);
    list(
        "Relabelled",
        choices.entriesDiffering().values().stream()
            .map(label -> "“" + label.leftValue() + "” to “" + label.rightValue() + "”"),
        changes);
    return String.join(" ", changes);
  }

  private static void list(String what, Stream<String> labels, List<String> into) {
    List<String> all = labels.toList();
    if (!all.isEmpty()) {
      into.add(what + ": " + Names.someOf(all, 6) + ".");
    }
  }
}

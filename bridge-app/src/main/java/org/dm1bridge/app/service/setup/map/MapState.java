package org.dm1bridge.app.service.setup.map;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.MapReview;
import org.dm1bridge.core.spi.fieldmap.MapReview.Guard;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/** One text of a map, held against the project's fields. Immutable. */
final class MapState {
  private static final Pattern GUARDING_ROLE =
      Pattern.compile("(?:^|;) *(identifier|omit|consent|withdrawal)\\b");

  private final String text;
  private final FieldMapCells cells;
  private final MapReview review;
  private final DictionaryChanges changes;
  private final Map<String, List<String>> mistakes = new LinkedHashMap<>();
  private final Map<String, List<Finding>> warnings = new HashMap<>();
  private final Map<String, MapEntry> entries = new LinkedHashMap<>();

  MapState(String text, FieldMapCells cells, MapReview review, DictionaryChanges changes) {
    this.text = text;
    this.cells = cells;
    this.review = review;
    this.changes = changes;
    review
        .mistakes()
        .forEach(
            (line, messages) ->
                mistakes
                    .computeIfAbsent(cells.fieldOn(line), name -> new ArrayList<>())
                    .addAll(messages));
    for (Finding warning : review.warnings()) {
      warnings
          .computeIfAbsent(String.valueOf(warning.field()), name -> new ArrayList<>())
          .add(warning);
    }

    for (FormField field : review.fields()) {
      if (!field.type().equals("descriptive")) {
        add(field.name(), field, "");
      }
      if (field.isCheckbox()) {
        field.choices().keySet().forEach(box -> add(field.checkboxColumn(box), field, box));
      }
    }
  }

  private void add(String name, FormField field, String box) {
    FieldMapping row = review.map().rowOf(name);
    Set<Guard> guards = EnumSet.allOf(Guard.class);
    guards.removeIf(guard -> !review.has(name, guard));
    entries.put(
        name,
        new MapEntry(
            name,
            field,
            box,
            cells.row(name),
            row == null ? List.of() : row.targets(),
            review.placed().contains(field.name()),
            guards,
            review.withheld().getOrDefault(name, review.withheld().getOrDefault(field.name(), "")),
            mistakes.getOrDefault(name, List.of()),
            warnings.getOrDefault(name, List.of()),
            changes.isAdded(field),
            box.isEmpty() ? changes.of(field) : ""));
  }

  /**
   * Whether a row says to the engine what the present one does. That holds where a plain field is
   * only confirmed. A role, and a protected field, may be read differently once they are.
   */
  boolean onlyConfirms(String name, Map<String, String> row) {
    MapEntry entry = entries.get(name);
    return entry != null
        && !hasMistakes()
        && entry.guards().isEmpty()
        && entry.targets().stream()
            .allMatch(
                one -> one instanceof Variable variable && !SdtmTargets.hasOwnTestCode(variable))
        && Basis.CONFIRMED.toString().equals(row.get(MapEntry.BASIS))
        && MapEntry.sameMeaning(entry.cells(), row);
  }

  MapState withText(String other) throws IOException {
    return new MapState(other, new FieldMapCells(other), review, changes);
  }

  String text() {
    return text;
  }

  MapReview review() {
    return review;
  }

  List<String> removedFields() {
    return changes.removed();
  }

  Map<String, String> row(String name) {
    return cells.row(name);
  }

  @Nullable MapEntry find(String name) {
    return entries.get(name);
  }

  MapEntry entry(String name) {
    MapEntry entry = entries.get(name);
    if (entry == null) {
      throw Refusal.notFound("The project has no such field.");
    }
    return entry;
  }

  /** The fields, each followed by those of its boxes that have a target or have this name. */
  List<MapEntry> listed(String opened) {
    return entries.values().stream()
        .filter(
            entry ->
                entry.box().isEmpty()
                    || !entry.cell(MapEntry.TARGET).isEmpty()
                    || !entry.mistakes().isEmpty()
                    || entry.name().equals(opened))
        .toList();
  }

  boolean hasMistakes() {
    return !mistakes.isEmpty();
  }

  /** The mistakes by the name of their row. */
  Map<String, List<String>> mistakes() {
    return mistakes;
  }

  /** The mistakes of rows that are about no field that can be edited here. */
  Map<String, List<String>> strayMistakes() {
    return Maps.filterKeys(
        mistakes,
        name -> {
          MapEntry entry = entries.get(name);
          return entry == null || entry.placed();
        });
  }

  /** All that decides which values leave. Accepting a variable does not change it. */
  List<Object> effect() {
    List<Object> effect = new ArrayList<>(List.of(review.guards()));
    for (FieldMapping row : review.map().rows()) {
      if (!row.targets().isEmpty()) {
        boolean hasRole = row.variables().size() < row.targets().size();
        effect.add(
            List.of(
                row.field(),
                row.targets(),
                row.unit(),
                row.choices(),
                row.fixed(),
                hasRole ? row.basis() : ""));
      }
    }
    return effect;
  }

  /** The protections that another map would weaken, a sentence for each, by name. */
  Map<String, String> liftedBy(MapState next) {
    Map<String, String> lifted = new LinkedHashMap<>();
    for (MapEntry entry : entries.values()) {
      MapEntry after = next.entries.get(entry.name());
      if (after != null && !lifted.containsKey(entry.field().name())) {
        String loss = after.mistakes().isEmpty() ? loss(entry, after) : "";
        if (!loss.isEmpty()) {
          lifted.put(entry.name(), "“" + StringUtils.abbreviate(entry.label(), 80) + "” " + loss);
        }
      }
    }

    // A row with a mistake guards nothing yet, but may be meant to.
    for (String name : mistakes.keySet()) {
      Set<String> lost = Sets.difference(rolesIn(row(name)), rolesIn(next.row(name)));
      if (!lost.isEmpty()) {
        lifted.put(
            name, "The row for " + name + " would stop saying " + String.join(" and ", lost) + ".");
      }
    }
    return lifted;
  }

  private static Set<String> rolesIn(Map<String, String> row) {
    return GUARDING_ROLE
        .matcher(row.getOrDefault(MapEntry.TARGET, "").toLowerCase(Locale.ROOT))
        .results()
        .map(role -> role.group(1))
        .collect(Collectors.toSet());
  }

  private static String loss(MapEntry before, MapEntry after) {
    Set<Guard> lost = Sets.difference(before.guards(), after.guards());
    boolean answersChange =
        !before.targets().equals(after.targets())
            || !RowDraft.pairs(before.cell(MapEntry.CHOICES))
                .equals(RowDraft.pairs(after.cell(MapEntry.CHOICES)));
    if (lost.contains(Guard.CONSENT)) {
      return "would stop counting as consent, so subjects who refused there could leave.";
    } else if (before.guards().contains(Guard.CONSENT) && answersChange) {
      return "counts as consent, so this may change which subjects leave.";
    } else if (after.isKeptBack()) {
      return lost.contains(Guard.IDENTIFIER)
          ? "would stay out, but texts that quote it and calculations on it would leave."
          : "";
    } else if (before.isKeptBack()) {
      return "is withheld, and its values would leave.";
    } else if (lost.contains(Guard.BIRTH_DATE)) {
      return "is cut so that it gives no day of birth away, and would leave whole.";
    }
    return lost.contains(Guard.AGE) && !after.guards().contains(Guard.BIRTH_DATE)
        ? "is an age that loses its decimals, and would keep them."
        : "";
  }
}

package org.dm1bridge.app.service.setup.map;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.app.service.setup.Proposals;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.MapReview.Guard;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * A field, or one box of a checkbox, with what the map says of it.
 *
 * @param box the box's code, or "" for a whole field
 * @param cells its row of the map by header, which may be empty
 * @param withheldBecause why it counts as an identifier, or ""
 * @param change how the dictionary changed it, or ""
 */
record MapEntry(
    String name,
    FormField field,
    String box,
    Map<String, String> cells,
    List<FieldTarget> targets,
    boolean placed,
    Set<Guard> guards,
    String withheldBecause,
    List<String> mistakes,
    List<Finding> warnings,
    boolean added,
    String change) {

  static final String TARGET = "target";
  static final String UNIT = "unit";
  static final String CHOICES = "choices";
  static final String BASIS = "basis";
  static final String NOTE = "note";

  /** Where a field stands. The order is that of the bar that shows them. */
  enum Status {
    CONFIRMED("Confirmed", "confirmed"),
    PLACED("Built in", "built in"),
    CHECK("To check", "to check"),
    MISTAKE("Mistake", "with a mistake"),
    ANSWER("Ordinary answer", "kept as answers"),
    UNMAPPED("Unmapped", "unmapped"),
    WITHHELD("Withheld", "withheld");

    final String badge;
    final String counted;

    Status(String badge, String counted) {
      this.badge = badge;
      this.counted = counted;
    }

    String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether two rows differ at most in who says so, and in notes. */
  static boolean sameMeaning(Map<String, String> one, Map<String, String> other) {
    return Stream.of(TARGET, UNIT, CHOICES, FieldMapFile.FIXED)
        .allMatch(header -> Objects.equals(one.get(header), other.get(header)));
  }

  String cell(String header) {
    return cells.getOrDefault(header, "");
  }

  String label() {
    String label = field.label().isEmpty() ? field.name() : field.label();
    return box.isEmpty() ? label : label + ": " + field.choices().getOrDefault(box, box);
  }

  /** Each code's label. A box has only the two answers. */
  Map<String, String> choices() {
    return box.isEmpty() ? field.choices() : ImmutableMap.of("1", "Ticked", "0", "Not ticked");
  }

  /** Its columns in an export. */
  List<String> columns() {
    return field.isCheckbox() && box.isEmpty()
        ? field.choices().keySet().stream().map(field::checkboxColumn).toList()
        : List.of(name);
  }

  List<Variable> variables() {
    return targets.stream().filter(Variable.class::isInstance).map(Variable.class::cast).toList();
  }

  boolean isKeptBack() {
    return guards.contains(Guard.IDENTIFIER) || guards.contains(Guard.OMITTED);
  }

  /** Whether it has a target that nobody has confirmed, and that no setting overrules. */
  boolean isProposed() {
    String basis = cell(BASIS).toLowerCase(Locale.ROOT);
    boolean overruled = targets.contains(Role.IDENTIFIER) && !guards.contains(Guard.IDENTIFIER);
    return !targets.isEmpty() && !placed && !overruled && Proposals.awaitsCheck(basis, cell(NOTE));
  }

  Status status() {
    if (!mistakes.isEmpty()) {
      return Status.MISTAKE;
    } else if (isProposed()) {
      return Status.CHECK;
    } else if (isKeptBack()) {
      return Status.WITHHELD;
    } else if (placed) {
      return Status.PLACED;
    } else if (!targets.isEmpty() && !targets.equals(List.of(Role.IDENTIFIER))) {
      return Status.CONFIRMED;
    }
    return cell(BASIS).equalsIgnoreCase(Basis.CONFIRMED.toString())
        ? Status.ANSWER
        : Status.UNMAPPED;
  }

  boolean isNew() {
    return added || !change.isEmpty();
  }
}

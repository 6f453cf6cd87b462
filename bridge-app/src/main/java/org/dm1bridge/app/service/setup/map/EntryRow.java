package org.dm1bridge.app.service.setup.map;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.MapTrial;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.MapReview.Guard;
import org.dm1bridge.core.spi.text.Names;

/** A field's line in the list, in a coordinator's words. */
public final class EntryRow {
  private static final int MOST_SAMPLES = 4;
  private static final int LONGEST_SAMPLE = 40;

  /** What a note says to the draft's next run, or to somebody who edits files. */
  private static final Pattern TECHNICAL =
      Pattern.compile(
          "Codes: \\[[^\\]]*+\\]|If it should, write [^.]*+\\.|The dictionary flags it as an identifier, so it is withheld\\. List it [^.]*+\\.yaml [^.]*+\\.");

  /** What the draft says of a field that it leaves blank, and that a target makes untrue. */
  private static final Pattern WHILE_BLANK =
      Pattern.compile(
          "It may record a consent or its end[^.]*+\\.|It records consent or its end in a way[^.]*+\\.[^.]*+\\.");

  /**
   * The draft's last sentence, about choices. The row's own flag says it for as long as it holds.
   */
  private static final String UNMATCHED = "No standard term for “";

  private final MapEntry entry;
  private final MapTrial.Samples samples;
  private final SdtmTargets names;
  private final RowGaps gaps;
  private final String heading;
  private final String address;

  /** A target in plain words, with its spelling in a map. */
  public record Named(String words, String spelling) {
    static Named of(FieldTarget target, SdtmTargets names) {
      return new Named(names.describe(target), target.toString());
    }
  }

  EntryRow(
      MapEntry entry,
      MapTrial.Samples samples,
      SdtmTargets names,
      RowGaps gaps,
      String heading,
      MapView view) {
    this.gaps = gaps;
    this.entry = entry;
    this.samples = samples;
    this.names = names;
    this.heading = heading;
    address = view.address("field", entry.name());
  }

  public String name() {
    return entry.name();
  }

  public String fieldName() {
    return entry.field().name();
  }

  public String label() {
    return StringUtils.abbreviate(entry.label(), 220);
  }

  /** The form or section that starts here, or "". */
  public String heading() {
    return heading;
  }

  public String address() {
    return address;
  }

  public String status() {
    return entry.status().code();
  }

  public String badge() {
    return entry.status().badge;
  }

  public boolean isEditable() {
    return !entry.placed();
  }

  public boolean isProposed() {
    return entry.isProposed();
  }

  public boolean isAdded() {
    return entry.added();
  }

  public String change() {
    return entry.change();
  }

  public List<String> mistakes() {
    return entry.mistakes();
  }

  public List<Named> targets() {
    if (entry.placed() || entry.status() == MapEntry.Status.UNMAPPED) {
      return List.of();
    }
    return entry.targets().stream().map(target -> Named.of(target, names)).toList();
  }

  /** What stands in the place of targets. */
  public String noTarget() {
    if (entry.placed()) {
      return "A mapping table places this field, so there is nothing to choose.";
    }
    return !entry.mistakes().isEmpty()
        ? entry.cell(MapEntry.TARGET)
        : entry.isKeptBack() ? "Stays out of the package" : "An ordinary answer";
  }

  /** The unit, the choices' terms and the fixed values, in short. */
  public String details() {
    String unit = entry.cell(MapEntry.UNIT);
    List<String> parts = new ArrayList<>(List.of(unit.isEmpty() ? "" : "Unit: " + unit));
    List<String> terms = new ArrayList<>();
    RowDraft.pairs(entry.cell(MapEntry.CHOICES))
        .forEach(
            (code, term) ->
                terms.add(
                    StringUtils.abbreviate(entry.choices().getOrDefault(code, code), 24)
                        + " → "
                        + (term.isEmpty() ? "nothing" : term)));
    parts.add(terms.isEmpty() ? "" : Names.someOf(terms, 3));
    RowDraft.pairs(entry.cell(FieldMapFile.FIXED))
        .values()
        .forEach(value -> parts.add("always " + value));
    parts.removeIf(String::isEmpty);
    return entry.placed() ? "" : String.join(" · ", parts);
  }

  public String reason() {
    String note = StringUtils.substringBefore(entry.cell(MapEntry.NOTE), UNMATCHED);
    if (!entry.targets().isEmpty() || entry.guards().contains(Guard.CONSENT)) {
      note = WHILE_BLANK.matcher(note).replaceAll("");
    }
    note = TECHNICAL.matcher(note).replaceAll("").strip();
    boolean repeats =
        entry.placed() || note.equals("It is withheld because " + entry.withheldBecause() + ".");
    return repeats || (entry.targets().contains(Role.IDENTIFIER) && !entry.isKeptBack())
        ? ""
        : note;
  }

  /** How the field is protected, or "". */
  public String guard() {
    return guardOf(entry);
  }

  static String guardOf(MapEntry entry) {
    if (entry.guards().contains(Guard.CONSENT)) {
      boolean forPurpose =
          !entry.targets().isEmpty()
              && entry.targets().stream()
                  .allMatch(
                      one ->
                          one instanceof FieldTarget.Consent consent
                              && consent.purpose() != Purpose.CORE);
      return "It counts as consent: its answers decide who may leave"
          + (forPurpose ? " for that purpose." : ".")
          + (entry.isKeptBack() ? " Its own values are withheld." : "");
    } else if (entry.guards().contains(Guard.IDENTIFIER)) {
      return "Withheld, because " + entry.withheldBecause() + ".";
    }
    return entry.guards().contains(Guard.BIRTH_DATE)
        ? "Cut, so that it gives no day of birth away."
        : "";
  }

  public List<String> warnings() {
    return gaps.of(entry);
  }

  /** Some values that the gate let through, with choices' labels in place of their codes. */
  public List<String> samples() {
    Stream<String> shown;
    if (entry.field().isCheckbox() && entry.box().isEmpty()) {
      shown =
          entry.choices().entrySet().stream()
              .filter(box -> valuesOf(entry.field().checkboxColumn(box.getKey())).contains("1"))
              .map(Map.Entry::getValue);
    } else {
      shown = valuesOf(entry.name()).stream().map(text -> entry.choices().getOrDefault(text, text));
    }
    return shown
        .limit(MOST_SAMPLES)
        .map(text -> StringUtils.abbreviate(text, LONGEST_SAMPLE))
        .toList();
  }

  private Set<String> valuesOf(String column) {
    return samples.values().getOrDefault(column, Map.of()).keySet();
  }

  /** What the dictionary tells of the values, for a field without samples. */
  public String kind() {
    FormField field = entry.field();
    if (entry.isKeptBack() || entry.guards().contains(Guard.BIRTH_DATE)) {
      return "Values are not shown";
    } else if (!entry.choices().isEmpty()) {
      return StringUtils.abbreviate("Choices: " + String.join(" · ", entry.choices().values()), 90);
    }
    return field.isDate() ? "A date" : field.isNumber() ? "A number" : "Text";
  }
}

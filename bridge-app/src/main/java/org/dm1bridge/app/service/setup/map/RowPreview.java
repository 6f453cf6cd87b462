package org.dm1bridge.app.service.setup.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.FieldRows;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.engine.MapTrial;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.text.Plural;

/**
 * The SDTM rows that a field gives under a map, saved or not, by a real conversion of a few
 * subjects.
 *
 * @param madeUp whether the values are examples, and not from the user's export
 * @param source where the values are from, or why there are no rows
 * @param notes what the conversion said about the field
 */
public record RowPreview(
    List<FieldRows.Table> tables, boolean madeUp, String source, List<String> notes) {
  private static final int SUBJECTS = 3;

  static RowPreview of(
      MapSession session, MapState saved, MapState changed, String name, SdtmTargets names)
      throws IOException {
    MapEntry entry = changed.entry(name);
    RowGaps gaps = new RowGaps(changed, names);
    List<String> notes = new ArrayList<>(gaps.of(entry));
    if (!entry.mistakes().isEmpty()) {
      return new RowPreview(
          List.of(), false, "No rows until the mistake above is mended.", List.of());
    }
    if (entry.isKeptBack()) {
      String why = EntryRow.guardOf(entry);
      return new RowPreview(
          List.of(),
          false,
          ("No rows: its values stay out of the package. " + why).strip(),
          List.of());
    }

    // A change that is not saved must not show what the saved map withholds.
    boolean safe = !changed.hasMistakes() && saved.liftedBy(changed).isEmpty();
    List<Integer> subjects = safe ? subjects(session, saved, entry) : List.of();
    FieldRows rows = new FieldRows(Set.copyOf(entry.columns()));
    Totals totals;
    try {
      totals =
          subjects.isEmpty()
              ? session.convertMadeUp(changed, ExampleValues.of(entry, changed), rows::open)
              : session.convert(changed, subjects, skipped(session, changed, entry), rows::open);
    } catch (BridgeException stopped) {
      return new RowPreview(
          List.of(),
          false,
          "No rows, since a conversion would stop. Convert the export to see why.",
          notes);
    }

    totals.findings().stream()
        .map(Totals.Group::first)
        .filter(finding -> finding.severity() != Severity.INFO && finding.subject() != null)
        .filter(finding -> entry.columns().contains(String.valueOf(finding.field())))
        .limit(3)
        .forEach(finding -> notes.add(gaps.messageOf(finding, entry)));
    String source =
        subjects.isEmpty()
            ? "From made-up example values."
            : "From "
                + Plural.counted(subjects.size(), "subject")
                + " of your export, as they would leave.";
    return new RowPreview(
        rows.tables(),
        subjects.isEmpty(),
        source + (rows.tables().isEmpty() ? " They give no row." : ""),
        notes);
  }

  /** Other results of the field's test stay, since they decide which one is the baseline. */
  private static Set<String> skipped(MapSession session, MapState changed, MapEntry entry) {
    Set<String> skipped = new HashSet<>(session.skipped(changed, Set.of(entry.field().form())));
    changed.listed("").stream()
        .filter(other -> !Collections.disjoint(other.variables(), entry.variables()))
        .forEach(other -> other.columns().forEach(skipped::remove));
    return skipped;
  }

  /** Subjects who may leave and have a value in the field, with different values if there are. */
  private static List<Integer> subjects(MapSession session, MapState saved, MapEntry entry)
      throws IOException {
    MapTrial.Samples samples = session.samples(saved, Set.of(entry.field().form()));
    boolean boxes = entry.field().isCheckbox();
    Stream<Integer> distinct =
        entry.columns().stream()
            .flatMap(column -> samples.values().getOrDefault(column, Map.of()).entrySet().stream())
            .filter(value -> !boxes || value.getKey().equals("1"))
            .map(Map.Entry::getValue);
    Stream<Integer> any =
        samples.subjects().stream()
            .filter(subject -> !boxes && session.hasValue(subject, entry.name()));
    return Stream.concat(distinct, any).distinct().limit(SUBJECTS).toList();
  }
}

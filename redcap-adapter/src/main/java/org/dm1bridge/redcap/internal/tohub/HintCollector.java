package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.StudyHints;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Project;

/**
 * Gathers hints for a study's settings from the subjects who may leave. Asking the gate means
 * converting a subject, so after the first few it is asked only about those who show something new.
 */
final class HintCollector {
  private static final int FIRST_SUBJECTS = 50;
  private static final int MOST_TRIED = 1000;

  private final Project project;
  private final IdentifierFields identifiers;
  private final Set<String> unknownBoxCodes;
  private final UsualMissingCodes usual;
  private final ExportDates dates = new ExportDates();
  private final Set<String> events = new HashSet<>();
  private final Set<String> groups = new TreeSet<>();
  private final Set<String> codes = new HashSet<>();
  private int tried;
  private int passed;

  HintCollector(
      Project project, IdentifierFields identifiers, Set<String> unknownBoxCodes, Run run) {
    this.project = project;
    this.identifiers = identifiers;
    this.unknownBoxCodes = unknownBoxCodes;
    usual = new UsualMissingCodes(run.mappings());
  }

  /** Takes note of one subject's rows, if the gate passes them. */
  void offer(List<ExportRow> subject, Predicate<List<ExportRow>> gate) {
    if (tried >= MOST_TRIED) {
      return;
    }
    List<ExportRow> rows = new ArrayList<>(subject);
    Set<String> ownEvents = new HashSet<>();
    Set<String> ownGroups = new HashSet<>();
    Set<String> ownCodes = new HashSet<>();
    for (ExportRow row : rows) {
      ownEvents.add(row.key().event());
      for (ExportRow.Value cell : row.cells()) {
        String text = cell.text().strip();
        if (cell.column().equals(ExportColumn.GROUP) && !text.isEmpty()) {
          ownGroups.add(text);
        } else if (isMissingCode(cell.column(), text)) {
          ownCodes.add(text);
        }
      }
    }
    if (passed >= FIRST_SUBJECTS
        && events.containsAll(ownEvents)
        && groups.containsAll(ownGroups)
        && codes.containsAll(ownCodes)) {
      return;
    }
    tried++;
    if (SubjectFailure.recover(() -> gate.test(rows), error -> false)) {
      passed++;
      rows.forEach(dates::add);
      events.addAll(ownEvents);
      groups.addAll(ownGroups);
      codes.addAll(ownCodes);
    }
  }

  private boolean isMissingCode(String name, String text) {
    ExportColumn column = usual.labels().containsKey(text) ? project.column(name) : null;
    return column != null
        && column.role() == ExportColumn.Role.VALUE
        && !identifiers.isWithheld(column)
        && !identifiers.mapped().isOmitted(column)
        && usual.isWorthSuggesting(column.field(), text);
  }

  /**
   * The hints. The events that the project's setup declares tell of no subject, and so all stay.
   */
  StudyHints hints(Set<String> declaredEvents) {
    Map<String, String> found = new LinkedHashMap<>(usual.labels());
    found.keySet().retainAll(codes);
    return new StudyHints(
        dates.inOrder(
            project.layout().events().keySet().stream()
                .filter(event -> declaredEvents.contains(event) || events.contains(event))
                .toList()),
        List.copyOf(groups),
        unknownBoxCodes.stream()
            .map(code -> code.replaceFirst("^_", "-").toUpperCase(Locale.ROOT))
            .distinct()
            .sorted()
            .toList(),
        found);
  }
}

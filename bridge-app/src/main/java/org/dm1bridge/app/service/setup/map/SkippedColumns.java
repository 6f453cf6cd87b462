package org.dm1bridge.app.service.setup.map;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;

/**
 * Keeps samples and previews quick in a large project, by leaving out the plain results and answers
 * of the forms that are not in sight. Whatever the gate may go by stays: protected fields, consent,
 * roles, dates, texts, demographics, disposition, and all that a mapping table places.
 */
final class SkippedColumns {
  /** A smaller project is converted whole. */
  private static final int FEWEST = 300;

  private static final Pattern REFERENCE = Pattern.compile("\\[(\\w++)");

  private SkippedColumns() {}

  static Set<String> of(MapState state, Set<String> forms) {
    List<MapEntry> all = state.listed("");
    Set<String> needed = new HashSet<>();
    for (MapEntry entry : all) {
      if (forms.contains(entry.field().form()) || !isPlain(entry)) {
        needed.add(entry.field().name());
        REFERENCE
            .matcher(entry.field().branching() + " " + entry.field().formula())
            .results()
            .forEach(reference -> needed.add(reference.group(1)));
      }
    }
    Set<String> skipped =
        all.stream()
            .filter(entry -> !needed.contains(entry.field().name()))
            .flatMap(entry -> entry.columns().stream())
            .collect(Collectors.toSet());
    return skipped.size() < FEWEST ? Set.of() : skipped;
  }

  private static boolean isPlain(MapEntry entry) {
    return (entry.field().isNumber() || !entry.choices().isEmpty())
        && entry.guards().isEmpty()
        && !entry.placed()
        && entry.targets().stream()
            .allMatch(
                target ->
                    target instanceof Variable variable
                        && (variable.name().endsWith("ORRES")
                            || variable.name().endsWith("OCCUR")));
  }
}

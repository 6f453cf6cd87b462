package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.fieldmap.MapReview;
import org.dm1bridge.core.spi.fieldmap.MapReview.Guard;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.redcap.internal.fieldmap.FieldMapCheck;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormFields;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.redcap.internal.roles.ConsentQuestions;
import org.dm1bridge.redcap.internal.roles.RoleMistakes;

/** Holds field maps against a project as a conversion does, but lists the mistakes and goes on. */
final class MapReviewer {
  /** A line of the compiler's refusal: the file, the line, the field or column, and the message. */
  private static final Pattern MISTAKE = Pattern.compile("[^:]*:(\\d{1,9}), [^:]*: (.*)");

  private static final String ANY_DATE = "2000-01-01";

  private final Project project;
  private final ColumnInventory inventory;
  private final ColumnValues values;
  private final FormBindings bindings;
  private final Map<String, String> forms = new LinkedHashMap<>();
  private final List<FormField> fields;
  private final Set<String> placed = new HashSet<>();

  MapReviewer(
      Project project,
      ColumnInventory inventory,
      ColumnValues values,
      FormTables tables,
      ProjectSetup setup) {
    this.project = project;
    this.inventory = inventory;
    this.values = values;
    bindings = new FormBindings(project, tables);
    fields = FormFields.of(project, field -> List.of());
    project
        .forms()
        .forEach(form -> forms.put(form, setup.titles.getOrDefault(form, tables.title(form))));
    for (Field field : project.fields()) {
      if (bindings.isPlaced(field)
          || bindings.isMappedAnswer(field)
          || !bindings.consentPaths(field.name()).isEmpty()) {
        placed.add(field.name());
      }
    }
  }

  MapReview review(ConsentFields.Readings readings, Run run) {
    Map<Integer, List<String>> mistakes = mistakes(run);
    if (!mistakes.isEmpty()) {
      run.fieldMap(
          new FieldMap(
              run.fieldMap().file(),
              run.fieldMap().rows().stream()
                  .filter(row -> !mistakes.containsKey(row.line()))
                  .toList()));
    }

    IdentifierFields identifiers =
        new IdentifierFields(project, bindings, inventory.undescribed(), values, run);
    Map<Guard, Set<String>> guards =
        guards(
            identifiers,
            new ConsentColumns(project, bindings, Set.copyOf(inventory.names()), readings, run));
    List<Finding> warnings =
        run.tally().report().findings().stream()
            .flatMap(group -> group.places().stream())
            .filter(finding -> finding.field() != null)
            .distinct()
            .toList();
    return new MapReview(
        forms, fields, run.fieldMap(), placed, guards, identifiers.withheld(), mistakes, warnings);
  }

  private Map<Integer, List<String>> mistakes(Run run) {
    Map<Integer, List<String>> byLine = new TreeMap<>();
    try {
      FieldMapCheck.forReading(
          project, bindings, new RoleMistakes(project, run.fieldMap()).mistakes(), run);
    } catch (BridgeException refusal) {
      for (String line : String.valueOf(refusal.getMessage()).lines().toList()) {
        Matcher mistake = MISTAKE.matcher(line);
        if (mistake.matches() && line.startsWith(run.fieldMap().file() + ":")) {
          byLine
              .computeIfAbsent(Integer.valueOf(mistake.group(1)), number -> new ArrayList<>())
              .add(mistake.group(2));
        }
      }
      if (byLine.isEmpty()) {
        throw refusal;
      }
    }
    return byLine;
  }

  private Map<Guard, Set<String>> guards(IdentifierFields identifiers, ConsentColumns consent) {
    Map<Guard, Set<String>> guards = new EnumMap<>(Guard.class);
    BiConsumer<Guard, String> add =
        (guard, name) -> guards.computeIfAbsent(guard, none -> new HashSet<>()).add(name);

    for (ExportColumn column : project.columns()) {
      Field field = column.field();
      if (identifiers.isWithheld(column)) {
        add.accept(Guard.IDENTIFIER, column.name());
      } else if (identifiers.mapped().isOmitted(column)) {
        add.accept(Guard.OMITTED, column.name());
      } else if (identifiers.isUnquotable(field, "")) {
        add.accept(Guard.BIRTH_DATE, column.name());
      } else if (identifiers.isAge(field)) {
        add.accept(Guard.AGE, column.name());
      }
      if (identifiers.isWithheld(field)) {
        add.accept(Guard.IDENTIFIER, field.name());
      } else if (identifiers.mapped().has(field.name(), Role.OMIT)) {
        add.accept(Guard.OMITTED, field.name());
      }
      if (feedsConsent(column, consent)) {
        add.accept(Guard.CONSENT, column.name());
        add.accept(Guard.CONSENT, field.name());
      }
    }
    return guards;
  }

  /** Whether the gate would obey some answer in the column. */
  private boolean feedsConsent(ExportColumn column, ConsentColumns consent) {
    return !bindings.consentPaths(column.name()).isEmpty()
        || Stream.concat(ConsentQuestions.cellsOf(column).stream(), Stream.of("1", ANY_DATE))
            .anyMatch(text -> consent.isDecisive(new ExportRow.Value(column.name(), text, 0)));
  }
}

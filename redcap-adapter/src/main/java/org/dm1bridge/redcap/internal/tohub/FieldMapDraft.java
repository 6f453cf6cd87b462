package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.ChoiceCodes;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapDrafter;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormFields;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/**
 * Drafts a project's field map. The drafter proposes SDTM's variables, and the mapping tables and
 * the rules of the gate overrule it.
 */
public final class FieldMapDraft {
  private static final FieldTarget BIRTH_DATE = FieldTarget.Variable.of("DM", "BRTHDTC");

  private static final String FLAGGED =
      " The dictionary flags it as an identifier, so it is withheld. It leaves once the study's settings release it (notIdentifiers, or the Privacy page).";

  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final ConsentColumns consent;
  private final Map<String, Set<String>> selectors = new HashMap<>();
  private final Run run;

  /** The run must have no field map yet, so that the gate's own rules decide. */
  FieldMapDraft(
      Project project, Set<String> undescribed, ColumnValues values, FormTables tables, Run run) {
    this.run = run;
    bindings = new FormBindings(project, tables);
    identifiers = new IdentifierFields(project, bindings, undescribed, values, run);
    consent = new ConsentColumns(project, bindings, Set.of(), run);
    bindings
        .mapped()
        .forEach(
            (form, table) ->
                selectors.put(form, FormMappings.selectors(table.name(), run.mappings())));
  }

  /**
   * Under {@code --fields auto}, gives a run that has no map yet the draft of a dictionary alone.
   */
  public static void applyIfAwaited(Project dictionary, FormTables tables, Run run) {
    if (run.awaitsDraft()) {
      ColumnValues none = new ColumnValues(dictionary, tables, run);
      run.fieldMap(
          new FieldMapDraft(dictionary, Set.of(), none, tables, run)
              .of(dictionary, new ValueSamples()));
    }
  }

  /** A row for each of the dictionary's fields that holds data. */
  FieldMap of(Project dictionary, ValueSamples samples) {
    List<FormField> fields = FormFields.of(dictionary, field -> visible(field, samples));
    Map<String, List<FieldMapping>> proposals =
        ServiceLoader.load(FieldMapDrafter.class, FieldMapDrafter.class.getClassLoader())
            .findFirst()
            .map(drafter -> drafter.draft(fields, run.terminology()))
            .orElse(List.of())
            .stream()
            .collect(
                Collectors.groupingBy(
                    row ->
                        dictionary.field(row.field()) != null
                            ? row.field()
                            : row.field().split("___", 2)[0]));
    List<FieldMapping> rows = new ArrayList<>();
    for (FormField described : fields) {
      Field field = Objects.requireNonNull(dictionary.field(described.name()));
      if (field.kind() == FieldKind.DESCRIPTIVE) {
        continue;
      }
      List<FieldMapping> proposed =
          proposals.getOrDefault(field.name(), List.of(FieldMapping.blank(field.name(), "")));
      FieldMapping ruled =
          overrule(field, described, proposed.get(0), !samples.of(field.name()).isEmpty());
      for (FieldMapping row : ruled == null ? proposed : List.of(ruled)) {
        rows.add(
            row.field().equals(field.name())
                ? ChoiceCodes.noted(row, described.choices().keySet())
                : row);
      }
    }
    return new FieldMap("the drafted field map", rows);
  }

  private List<String> visible(Field field, ValueSamples samples) {
    return samples.of(field.name()).stream()
        .filter(
            text ->
                !run.study().missingDataCodes().containsKey(text)
                    && !identifiers.isUnquotable(field, text))
        .toList();
  }

  /** Without a target, anything that is typed in or worked out may be what the flag says. */
  private static boolean mayIdentify(FormField field, FieldMapping proposed) {
    return proposed.variables().isEmpty() && field.choices().isEmpty() && !field.isDate();
  }

  /** The row that takes the place of the drafter's, or null if that stands. */
  private @Nullable FieldMapping overrule(
      Field field, FormField described, FieldMapping proposed, boolean hasValues) {
    String name = field.name();
    if (bindings.isPlaced(field)
        || bindings.isMappedAnswer(field)
        || !bindings.consentPaths(name).isEmpty()
        || selectors.getOrDefault(field.form(), Set.of()).contains(bindings.current(name))) {
      return FieldMapping.blank(name, "A mapping table places this field, and wins over the map.");
    }
    String why = identifiers.withheld().get(name);
    if (why == null) {
      ConsentField asked = consent.recognised(field);
      return asked == null ? null : ConsentRows.of(described, asked, proposed, run.study());
    }
    if (proposed.targets().contains(BIRTH_DATE) && !run.study().identifiers().contains(name)) {
      return null;
    }
    if (identifiers.isOnlyFlagged(field) && !mayIdentify(described, proposed)) {
      FieldMapping kept = proposed.variables().isEmpty() ? FieldMapping.blank(name, "") : proposed;
      return kept.withNote((kept.note() + FLAGGED).strip());
    }
    if (!hasValues && identifiers.dependsOnValues(name)) {
      return FieldMapping.blank(
          name,
          "It may be an identifier, and is withheld unless its values rule that out."
              + ConsentRows.candidate(proposed));
    }
    boolean declared =
        field.is(FieldAttribute.IDENTIFIER)
            || field.kind() == FieldKind.FILE
            || run.study().identifiers().contains(name);
    return new FieldMapping(
        name,
        List.of(FieldTarget.Role.IDENTIFIER),
        "",
        Map.of(),
        declared ? Basis.DECLARED : Basis.SUGGESTED,
        "It is withheld because " + why + "." + ConsentRows.candidate(proposed),
        0);
  }
}

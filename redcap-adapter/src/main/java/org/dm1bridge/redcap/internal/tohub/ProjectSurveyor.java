package org.dm1bridge.redcap.internal.tohub;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.redcap.internal.hub.ColumnValues;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormFields;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;

/** Describes a project as a conversion with the run's settings would see it. */
final class ProjectSurveyor {
  private final Project project;
  private final FormTables tables;
  private final IdentifierFields identifiers;
  private final ValueSamples samples;
  private final PrivacySurveyor privacy;
  final HintCollector hints;

  ProjectSurveyor(
      Project project,
      ColumnInventory inventory,
      ColumnValues values,
      ValueSamples samples,
      FormTables tables,
      Run run) {
    this.project = project;
    this.tables = tables;
    this.samples = samples;
    FormBindings bindings = new FormBindings(project, tables);
    identifiers = new IdentifierFields(project, bindings, inventory.undescribed(), values, run);
    privacy = new PrivacySurveyor(project, bindings, identifiers, run);
    hints = new HintCollector(project, identifiers, inventory.unknownBoxCodes(), run);
  }

  ProjectSurvey survey(ProjectSetup setup) {
    Map<String, String> forms = new LinkedHashMap<>();
    project
        .forms()
        .forEach(form -> forms.put(form, setup.titles.getOrDefault(form, tables.title(form))));
    PrivacySurvey verdicts = privacy.survey();
    return new ProjectSurvey(
        project.idField().name(),
        forms,
        FormFields.of(project, this::visible),
        identifiers.withheld(),
        project.layout().events(),
        project.layout().missingDataCodes(),
        verdicts,
        hints.hints(setup.events.keySet()));
  }

  /** Typed text may quote an identifier, which only the subject's whole record can tell. */
  private List<String> visible(Field field) {
    return field.kind() == FieldKind.TEXT
        ? List.of()
        : samples.of(field.name()).stream()
            .filter(text -> !identifiers.isUnquotable(field, text))
            .toList();
  }
}

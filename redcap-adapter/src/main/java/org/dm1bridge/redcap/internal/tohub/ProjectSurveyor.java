package org.dm1bridge.redcap.internal.tohub;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.Run;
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

  ProjectSurveyor(
      Project project,
      Set<String> undescribed,
      ColumnValues values,
      ValueSamples samples,
      FormTables tables,
      Run run) {
    this.project = project;
    this.tables = tables;
    this.samples = samples;
    identifiers =
        new IdentifierFields(project, new FormBindings(project, tables), undescribed, values, run);
  }

  ProjectSurvey survey(ProjectSetup setup) {
    Map<String, String> forms = new LinkedHashMap<>();
    project
        .forms()
        .forEach(form -> forms.put(form, setup.titles.getOrDefault(form, tables.title(form))));
    return new ProjectSurvey(
        project.idField().name(),
        forms,
        FormFields.of(project, this::visible),
        identifiers.withheld(),
        project.layout().events(),
        project.layout().missingDataCodes());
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

package org.dm1bridge.redcap.internal.fieldmap;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.fieldmap.FieldMapCompiler;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FormFields;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;

/** Compiles the run's field map for a project, and lists all its mistakes at once. */
public final class FieldMapCheck {
  /** The target that gives the subject's pseudonym. */
  public static final FieldTarget SUBJID = FieldTarget.Variable.of("DM", "SUBJID");

  private static final Finding TABLE_WINS =
      Finding.warning(
          "table-wins-over-map",
          "A mapping table places this field, so its target in the field map is not used. Leave the target blank.");

  private FieldMapCheck() {}

  /**
   * The map for reading a project. A draft's row that cannot be applied is left out with a warning,
   * since there is no file in which to mend it.
   *
   * @param further the mistakes of the targets that are no variables
   * @throws BridgeException with every mistake of a map that was read from a file
   */
  public static MappedForms forReading(
      Project project, FormBindings bindings, List<String> further, Run run) {
    FieldMap map = run.fieldMap();
    List<String> mistakes = new ArrayList<>(further);
    BiConsumer<FieldMapping, String> mistake =
        (row, message) -> {
          if (row.line() > 0) {
            mistakes.add(map.where(row) + ": " + message);
          } else {
            run.report(
                Finding.warning(
                        "draft-row-not-used",
                        "The draft's target for this field is not used. " + message)
                    .in(row.field()));
          }
        };
    for (FieldMapping row : map.rows()) {
      Field field = fieldOf(row, project);
      if (field == null && !row.targets().isEmpty()) {
        List<String> names = project.fields().stream().map(Field::name).toList();
        mistake.accept(
            row, "The dictionary has no such field." + Names.didYouMean(row.field(), names));
      } else if (project.idField().equals(field)
          && row.variables().stream().anyMatch(target -> !target.name().endsWith("SUBJID"))) {
        mistake.accept(row, "This is the record id, which becomes SUBJID. Leave its target blank.");
      } else if (field != null && bindings.isPlaced(field) && !row.variables().isEmpty()) {
        run.report(TABLE_WINS.in(row.field()));
      } else if (row.targets().contains(SUBJID) && bindings.pseudonymColumn() != null) {
        mistake.accept(row, "The field " + bindings.pseudonymColumn() + " gives SUBJID already.");
      }
    }
    MappedForms forms = compile(project, bindings, run, mistake, run::report);
    map.refuseMistakes(mistakes);
    return forms;
  }

  /** The map for the way back, where a project may lack some of its fields. */
  public static MappedForms forWriting(Project project, FormBindings bindings, Run run) {
    return compile(project, bindings, run, (row, message) -> {}, warning -> {});
  }

  private static @Nullable Field fieldOf(FieldMapping row, Project project) {
    ExportColumn column = project.column(row.field());
    return column != null && column.role() == ExportColumn.Role.CHECKBOX
        ? column.field()
        : project.field(row.field());
  }

  private static MappedForms compile(
      Project project,
      FormBindings bindings,
      Run run,
      BiConsumer<FieldMapping, String> mistakes,
      Consumer<Finding> warnings) {
    FieldMap map = run.fieldMap();
    if (map.rows().stream().allMatch(row -> row.variables().isEmpty())) {
      return new NoMappedForms();
    }
    List<FormField> fields =
        FormFields.of(project, field -> List.of()).stream()
            .filter(
                field -> !bindings.isPlaced(Objects.requireNonNull(project.field(field.name()))))
            .toList();
    return ServiceLoader.load(FieldMapCompiler.class, FieldMapCompiler.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new BridgeException("usage", "A field map needs cdisc-adapter on the class path."))
        .compile(map, fields, run, mistakes, warnings);
  }
}

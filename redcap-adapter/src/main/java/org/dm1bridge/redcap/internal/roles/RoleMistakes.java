package org.dm1bridge.redcap.internal.roles;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;

/** Checks the rows of a field map whose targets bear on privacy, consent or enrolment. */
public final class RoleMistakes {
  private final Project project;
  private final FieldMap map;

  public RoleMistakes(Project project, FieldMap map) {
    this.project = project;
    this.map = map;
  }

  /**
   * One line for each mistake, which starts with its place in the map. Unknown fields are not among
   * them.
   */
  public List<String> mistakes() {
    List<String> lines = new ArrayList<>();
    for (FieldMapping row : map.rows()) {
      mistakesOf(row).forEach(mistake -> lines.add(map.where(row) + ": " + mistake));
    }
    return lines;
  }

  private List<String> mistakesOf(FieldMapping row) {
    List<FieldTarget> roles =
        row.targets().stream()
            .filter(one -> !(one instanceof FieldTarget.Variable) && one != Role.VISIT_DATE)
            .toList();
    ExportColumn column = project.column(row.field());
    Field field = column != null ? column.field() : project.field(row.field());
    if (roles.isEmpty() || field == null) {
      return List.of();
    }
    List<String> mistakes = new ArrayList<>();
    String validation = field.get(FieldAttribute.VALIDATION);
    String type = validation.isEmpty() ? field.get(FieldAttribute.TYPE) : validation;
    boolean whole = column == null && field.kind() == FieldKind.CHECKBOX;
    if (roles.contains(Role.ENROLMENT_DATE)
        && (column == null || !(field.kind().isDate() || field.kind() == FieldKind.TEXT))) {
      mistakes.add("enrolment-date needs a date, and this field is of the type " + type + ".");
    }
    FieldTarget consent = roles.stream().filter(FieldTarget::isConsent).findFirst().orElse(null);
    if (consent == null) {
      return mistakes;
    }
    if (!whole && (column == null || ConsentQuestions.questionOf(column) == null)) {
      mistakes.add(
          consent + " needs a yes/no, choice, checkbox or date, and this field is none of these.");
      return mistakes;
    }
    if (roles.contains(Role.WITHDRAWAL)
        && roles.size() > 1
        && roles.stream().anyMatch(FieldTarget.Consent.class::isInstance)) {
      mistakes.add(
          "A field is either consent or withdrawal. For one that records both, write consent, and give a choice the term withdrawn.");
    }
    List<String> codes =
        new ArrayList<>(
            column == null ? field.choices().keySet() : ConsentQuestions.cellsOf(column));
    if (column != null && column.role() == ExportColumn.Role.CHECKBOX) {
      codes.add(column.code());
    }
    row.choices()
        .forEach(
            (code, term) -> {
              if (field.kind().isDate() || (!codes.isEmpty() && !codes.contains(code))) {
                mistakes.add(
                    "The field has no choice "
                        + code
                        + "."
                        + (codes.isEmpty() ? "" : " It has " + Names.someOf(codes, 10) + "."));
              } else if (row.variables().isEmpty() && ConsentRule.meaningOf(term, false) == null) {
                // Beside a variable the term is that variable's, and the choice goes by its label.
                mistakes.add(
                    "\"%s\" is no term for %s. Write permit, deny or withdrawn, or nothing."
                        .formatted(term, consent));
              }
            });
    return mistakes;
  }
}

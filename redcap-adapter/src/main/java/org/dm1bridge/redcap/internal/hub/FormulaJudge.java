package org.dm1bridge.redcap.internal.hub;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.privacy.IdentifierRule;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;

/** Finds the fields whose formulas would give back a withheld value or an exact age. */
final class FormulaJudge {
  /** REDCap's smart variables that give the name or address of whoever is signed in. */
  private static final Set<String> USER = Set.of("user-name", "user-fullname", "user-email");

  private final Project project;
  private final MappedFields mapped;
  private final Study study;
  private final IdentifierRule rule;
  private final FieldVerdicts found;
  private final Map<Field, Formula> formulas = new LinkedHashMap<>();

  /** The boxes that are withheld without the rest of their checkbox, as a formula names them. */
  private final Set<String> withheldBoxes = new HashSet<>();

  FormulaJudge(
      Project project, MappedFields mapped, Study study, IdentifierRule rule, FieldVerdicts found) {
    this.project = project;
    this.mapped = mapped;
    this.study = study;
    this.rule = rule;
    this.found = found;
    project.fields().forEach(field -> formulas.put(field, Formula.of(field)));
    formulas.values().removeIf(formula -> formula.text().isEmpty());
  }

  /** Notes a box that is withheld without the rest of its checkbox. */
  void noteWithheld(ExportColumn box) {
    withheldBoxes.add("[" + box.field().name() + "(" + box.code().toLowerCase(Locale.ROOT) + ")");
  }

  /** A formula may name a later field, so they are gone over until nothing more is found. */
  void judgeAll() {
    for (int known = -1; known != found.withheld.size() + found.exactAges.size(); ) {
      known = found.withheld.size() + found.exactAges.size();
      formulas.forEach(this::judgeFormula);
    }
  }

  /** Withholds or coarsens a field from which a withheld value could be worked out. */
  private void judgeFormula(Field field, Formula given) {
    String name = field.name();
    if (found.withheld.containsKey(name)
        || found.birthDates.contains(name)
        || study.notIdentifiers().contains(name)
        || field.equals(project.idField())) {
      return;
    }
    Formula formula = given.markAges(found.birthDates::contains, found.exactAges::contains);
    String source =
        formula.references().stream()
            .map(other -> other.equals("record-name") ? project.idField().name() : other)
            .filter(
                other ->
                    found.birthDates.contains(other)
                        || found.fineAges.contains(other)
                        || USER.contains(other)
                        || (found.withheld.containsKey(other) && !isInput(other, field)))
            .findFirst()
            .orElse(
                withheldBoxes.stream().anyMatch(formula.text()::contains)
                    ? "a withheld box"
                    : null);
    Formula.AgeUse use = formula.ageUse();
    boolean measure =
        rule.isClinical(field.plainLabel()) && !found.ages.contains(name) && formula.isRounded();
    if (source != null || (use == Formula.AgeUse.OTHER && !measure)) {
      found.withheld.put(
          name, "it is worked out from " + (source != null ? source : "an exact age"));
      found.kinds.put(name, IdentifierKind.CALCULATED);
      if (given.references().stream()
          .anyMatch(
              other ->
                  found.valueDependent.contains(other)
                      && (found.withheld.containsKey(other) || found.exactAges.contains(other)))) {
        found.valueDependent.add(name);
      } else {
        found.valueDependent.remove(name);
      }
    } else if (use == Formula.AgeUse.FRACTION) {
      found.ages.add(name);
      found.exactAges.add(name);
    }
  }

  /** A flagged choice, such as sex, is one input among many to a clinical score. */
  private boolean isInput(String source, Field result) {
    Field field = project.field(source);
    return field != null
        && (field.kind() == FieldKind.CHOICE || field.kind() == FieldKind.BOOLEAN)
        && !found.kinds.containsKey(source)
        && !study.identifiers().contains(source)
        && !mapped.isConfirmedIdentifier(source)
        && result.kind() == FieldKind.CALC
        && rule.isClinical(result.plainLabel())
        && Formula.of(result).references().size() > 1;
  }
}

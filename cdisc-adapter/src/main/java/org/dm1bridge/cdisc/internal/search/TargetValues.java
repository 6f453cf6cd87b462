package org.dm1bridge.cdisc.internal.search;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** The terms and units that suit a target. Thread-safe. */
public final class TargetValues {
  private static final int MOST_OFFERED = 300;
  private static final List<String> WITH_UNIT =
      List.of("--ORRES", "--DOSE", "--DOSTOT", "--DOSTXT", "--DUR", "AGE");

  private final TargetNames names;
  private final ChoiceTerms choices;
  private final Map<String, Set<String>> unitsByTest = new HashMap<>();
  private final Map<String, String> meanings = new HashMap<>();

  public TargetValues(MappingFiles files, TargetNames names) {
    this.names = names;
    choices = new ChoiceTerms(files);
    for (TableRow row : DraftTables.rows(files, "choices")) {
      DraftTables.phrases(row, "names").stream()
          .filter(name -> name.length() > 1)
          .findFirst()
          .ifPresent(name -> meanings.putIfAbsent(row.get("list") + "." + row.get("term"), name));
    }

    UnitTable units = new UnitTable(files);
    BiConsumer<String, String> add =
        (test, spelling) -> {
          UnitTable.Unit unit = units.find(spelling);
          if (unit != null) {
            unitsByTest.computeIfAbsent(test, first -> new LinkedHashSet<>()).add(unit.name());
          }
        };
    files
        .rows("cdisc/lookup/tests.csv")
        .forEach(row -> add.accept(row.get("testcd"), row.get("unit")));
    for (TableRow row : files.rows("cdisc/lookup/unit-factors.csv")) {
      add.accept(row.get("testcd"), row.get("from"));
      add.accept(row.get("testcd"), row.get("to"));
    }
    for (TableRow row : DraftTables.rows(files, "tests")) {
      DraftTables.words(row, "units").forEach(unit -> add.accept(row.get("testcd"), unit));
    }
  }

  public boolean takesUnit(Variable target) {
    return !target.qualifier() && WITH_UNIT.contains(TargetNames.genericName(target));
  }

  /** The usual units of a test, dose, duration or age. */
  public List<String> units(Variable target) {
    return target.name().endsWith("ORRES")
        ? List.copyOf(unitsByTest.getOrDefault(target.topic(), Set.of()))
        : TargetNames.split(names.cell(target, "units"));
  }

  /** The variables that a row of the target's domain often has a fixed value for. */
  public List<String> fixable(Variable target) {
    return List.of(StringUtils.split(names.cell(target.domain(), "fixed")));
  }

  /** The variable's controlled terms, unless they are too many to choose from. */
  public List<String> terms(Variable target) {
    List<String> all =
        listsOf(target).stream()
            .flatMap(list -> list.terms().stream())
            .map(Codelist.Term::value)
            .distinct()
            .toList();
    return all.size() > MOST_OFFERED ? List.of() : all;
  }

  /** Whether the variable takes nothing but its terms. */
  public boolean isClosed(Variable target) {
    return !terms(target).isEmpty() && listsOf(target).stream().noneMatch(Codelist::extensible);
  }

  /**
   * Whether a label would go into the variable as it is, although the variable has standard terms
   * and the label is none of them. Units are not judged here.
   */
  public boolean isOutsideTerms(Variable target, String label) {
    List<Codelist> lists = listsOf(target);
    return lists.stream().anyMatch(Codelist::extensible)
        && lists.stream()
            .noneMatch(
                list ->
                    list.id().endsWith("UNIT")
                        || list.id().endsWith("RESU")
                        || list.match(label) != null);
  }

  /** The word for a term that is only a letter or two, or "". */
  public String meaningOf(Variable target, String term) {
    List<Codelist> lists = listsOf(target);
    return lists.isEmpty() || term.length() > 2
        ? ""
        : meanings.getOrDefault(lists.get(0).id() + "." + term, "");
  }

  private static List<Codelist> listsOf(Variable target) {
    Column column = target.qualifier() ? null : Sdtmig.variable(target.domain(), target.name());
    return column == null ? List.of() : Codelists.of(column);
  }

  /** The term that a choice's label gives the variable: "" for none at all, and null in doubt. */
  public @Nullable String termOf(Variable target, String label) {
    if (!target.qualifier() && target.name().endsWith("OCCUR")) {
      return choices.occurrenceOf(label);
    }
    String list = names.cell(target, "list");
    List<Codelist> lists = listsOf(target);
    if (list.isEmpty() && !lists.isEmpty()) {
      list = lists.get(0).id();
    }
    return list.isEmpty() ? null : choices.termOf(list, label);
  }
}

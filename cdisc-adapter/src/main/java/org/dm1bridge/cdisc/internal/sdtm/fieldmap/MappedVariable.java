package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.jspecify.annotations.Nullable;

/**
 * A variable that a field fills in one of the rows of a compiled field map.
 *
 * @param column the export column of the field, or of one of its boxes
 * @param row the row's key among its form's rows in the domain
 * @param topic the row's fixed test or term, or null where a field gives that
 * @param constants what the field's row of the map fixes, such as its unit
 */
public record MappedVariable(
    String column,
    Domain domain,
    String variable,
    String row,
    @Nullable Topic topic,
    Map<String, String> constants) {

  /** What the run's map does with these fields. A row that has a mistake does nothing. */
  public static List<MappedVariable> allOf(List<FormField> fields, Tabulator tabulator, Run run) {
    List<MappedVariable> all = new ArrayList<>();
    SdtmFieldMapCompiler.templates(
            run.fieldMap(),
            fields,
            tabulator,
            run.terminology(),
            (row, message) -> {},
            warning -> {})
        .values()
        .forEach(templates -> templates.forEach(template -> add(template, all)));
    return all;
  }

  private static void add(RowTemplate template, List<MappedVariable> all) {
    for (VariableSource source : template.sources()) {
      Map<String, String> constants = new TreeMap<>(template.constants());
      constants.keySet().removeIf(name -> !fixes(source, name, template));
      for (String column : source.columns()) {
        all.add(
            new MappedVariable(
                column,
                template.domain(),
                source.shownIn(),
                template.key(),
                template.topic(),
                constants));
        if (keepsLabel(source)) {
          all.add(
              new MappedVariable(
                  column,
                  template.domain(),
                  source.claim().labelQualifier(),
                  template.key(),
                  template.topic(),
                  Map.of()));
        }
      }
    }
  }

  /** Whether some of its choices share a term, so that a qualifier holds their labels. */
  private static boolean keepsLabel(VariableSource source) {
    VariableSource chosen = source instanceof OtherSource other ? other.choice() : source;
    return chosen instanceof ChoiceSource choice
        && choice.terms().values().stream()
            .anyMatch(term -> term.further().containsKey(choice.claim().labelQualifier()));
  }

  /** Whether a constant comes from a source's own row of the map: its unit, or its topic's code. */
  private static boolean fixes(VariableSource source, String name, RowTemplate template) {
    Claim claim = source.claim();
    Topic topic = template.topic();
    return claim.row().fixed().containsKey(name)
        || name.equals(claim.name() + "U")
        || (name.equals(template.name("REPNUM")) && claim.is("ORRES"))
        || (name.equals(template.name("DOSU"))
            && claim.name().startsWith(template.name("DOS"))
            && !claim.row().unit().isEmpty())
        || (topic != null
            && topic.cells().containsKey(name)
            && !claim.isTopic()
            && template.own().indexOf(source) == 0);
  }
}

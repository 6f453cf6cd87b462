package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.tabular.convert.InvalidValueException;

/** Makes the row templates of one form in one domain, with what the map fixes for each. */
final class TemplateBuilder {
  private static final Finding NO_ROW =
      Finding.warning(
          "field-without-row",
          "No test or term on this form goes with this field, so it stays an ordinary answer. In the field map, give it one, or map the field that names it.");

  /**
   * The variables that tell two results of one test apart, where each has its own field for one.
   */
  private static final List<String> SETTING =
      List.of(
          "DTC", "TPT", "TPTNUM", "CAT", "SCAT", "TSTDTL", "OBJ", "SPEC", "LOC", "LAT", "DIR",
          "POS", "METHOD", "EVAL");

  private final TermResolver terms;
  private final UnitCheck units;
  private final BiConsumer<FieldMapping, String> mistakes;
  private final Consumer<Finding> warnings;

  TemplateBuilder(
      TermResolver terms,
      UnitCheck units,
      BiConsumer<FieldMapping, String> mistakes,
      Consumer<Finding> warnings) {
    this.terms = terms;
    this.units = units;
    this.mistakes = mistakes;
    this.warnings = warnings;
  }

  List<RowTemplate> templates(List<VariableSource> sources) {
    List<RowTemplate> templates = new ArrayList<>();
    Set<VariableSource> used = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<String> keys = new HashSet<>();
    for (RowGrouper.Group group :
        sources.isEmpty() ? List.<RowGrouper.Group>of() : RowGrouper.group(sources)) {
      Claim anchor = group.anchor().claim();
      Map<String, String> constants =
          new HashMap<>(anchor.topic() == null ? Map.of() : anchor.topic().cells());
      // One field may give several rows, as a drug that is a combination does.
      String key = RowOrigin.keyOf(anchor.column());
      for (int turn = 2; !keys.add(key); turn++) {
        key = RowOrigin.keyOf(anchor.column()) + "." + turn;
      }
      RowTemplate template =
          new RowTemplate(
              key,
              anchor.domain(),
              anchor.topic(),
              List.copyOf(group.own()),
              new ArrayList<>(),
              constants);
      for (VariableSource source : template.own()) {
        addUnit(source.claim(), template);
        addFixed(source.claim(), template);
      }
      // What the map says of this very row beats a field that serves many.
      for (VariableSource source : group.shared()) {
        if (!constants.containsKey(source.claim().name())) {
          template.shared().add(source);
          addUnit(source.claim(), template);
          addFixed(source.claim(), template);
        }
      }
      used.addAll(template.sources());
      templates.add(template);
    }
    sources.stream()
        .filter(source -> !used.contains(source))
        .forEach(source -> warnings.accept(NO_ROW.in(source.claim().row().field())));
    numberTrials(templates);
    return templates;
  }

  /** Numbers the rows that differ in nothing but their result, in the order of the form. */
  private static void numberTrials(List<RowTemplate> templates) {
    Map<List<Object>, List<RowTemplate>> alike = new HashMap<>();
    for (RowTemplate template : templates) {
      Topic topic = template.topic();
      if (topic != null && isTrial(template)) {
        Set<List<String>> setting =
            template.sources().stream()
                .filter(source -> SETTING.stream().anyMatch(source.claim()::is))
                .map(VariableSource::columns)
                .collect(Collectors.toSet());
        alike
            .computeIfAbsent(
                List.of(topic.key(), Map.copyOf(template.constants()), setting),
                first -> new ArrayList<>())
            .add(template);
      }
    }
    for (List<RowTemplate> trials : alike.values()) {
      trials.sort(
          Comparator.comparing(
              trial ->
                  trial.own().stream().mapToInt(source -> source.claim().order()).max().orElse(0)));
      for (int i = 0; trials.size() > 1 && i < trials.size(); i++) {
        trials.get(i).constants().put(trials.get(i).name("REPNUM"), Integer.toString(i + 1));
      }
    }
  }

  /** A ticked box is no trial, and neither is a calculation such as the best of three. */
  private static boolean isTrial(RowTemplate template) {
    String number = template.name("REPNUM");
    return template.domain().position(number) >= 0
        && !template.constants().containsKey(number)
        && template.sources().stream().noneMatch(source -> source.claim().is("REPNUM"))
        && template.own().stream()
            .map(VariableSource::claim)
            .anyMatch(
                claim ->
                    claim.is("ORRES")
                        && !claim.field().isCheckbox()
                        && !claim.field().type().equals("calc"));
  }

  private void addUnit(Claim claim, RowTemplate template) {
    String unit = claim.row().unit();
    if (claim.name().equals("AGE")) {
      addAgeUnit(claim, template);
    } else if (unit.isEmpty()) {
      return;
    } else if (claim.is("ORRES") || claim.is("DOSE") || claim.is("DOSTOT") || claim.is("DOSTXT")) {
      template
          .constants()
          .put(template.name(claim.is("ORRES") ? "ORRESU" : "DOSU"), terms.unit(unit));
      Finding doubt =
          units.doubt(
              claim.domain(),
              template.constants().getOrDefault(claim.domain().topic(), ""),
              terms.unit(unit));
      if (doubt != null) {
        warnings.accept(doubt.in(claim.row().field()));
      }
    } else if (claim.isDate()
        && claim.row().targets().size() == 1
        && DatePart.named(unit) == null) {
      mistakes.accept(
          claim.row(),
          "The unit of a date says which part the field is: year, month, day or time.");
    }
  }

  /** An age in a finer unit than months arrives as whole years, and so does one with no unit. */
  private void addAgeUnit(Claim claim, RowTemplate template) {
    String unit = terms.unit(claim.row().unit()).toUpperCase(Locale.ROOT);
    Codelist.Term term =
        Codelists.get("AGEU")
            .match(unit.isEmpty() ? "YEARS" : StringUtils.removeEnd(unit, "S") + "S");
    if (term == null) {
      mistakes.accept(claim.row(), "The unit of an age is years, months, weeks, days or hours.");
    } else {
      template.constants().put("AGEU", term.value().equals("MONTHS") ? "MONTHS" : "YEARS");
    }
  }

  private void addFixed(Claim claim, RowTemplate template) {
    claim
        .row()
        .fixed()
        .forEach(
            (name, text) -> {
              try {
                Column variable = ClaimChecker.variable(claim.domain(), name);
                Term term =
                    terms.resolve(
                        new Claim(
                            claim.field(), "", claim.row(), claim.domain(), null, variable, 0),
                        text,
                        null);
                if (term != null) {
                  template.constants().putIfAbsent(variable.name(), term.text());
                }
              } catch (BridgeException | InvalidValueException e) {
                mistakes.accept(claim.row(), "%s=%s: %s".formatted(name, text, e.getMessage()));
              }
            });
  }
}

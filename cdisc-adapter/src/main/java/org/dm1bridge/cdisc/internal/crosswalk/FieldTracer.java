package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk.Trail;
import org.dm1bridge.cdisc.internal.crosswalk.Destination.Kind;
import org.dm1bridge.cdisc.internal.crosswalk.FilledCells.Use;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.lookup.AdministrativeQualifiers;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SelectorTable;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.SdtmMode;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.MappingRule;
import org.hl7.fhir.r4.model.CodeableConcept;

/**
 * Tells where a run took each field of the study's own forms: by its form's mapping table, else by
 * the field map, else as an ordinary answer.
 */
public final class FieldTracer {
  /**
   * What a run's subjects left behind.
   *
   * @param finalCode gives a domain's written test code for a provisional one that has rows, and
   *     any other code as it is
   */
  public record Conversion(HubRecord study, FilledCells filled, BinaryOperator<String> finalCode) {}

  private static final String BOX = "___";

  private final Crosswalk crosswalk;
  private final Conversion conversion;
  private final Run run;
  private final TestCodeTable tests;
  private final WrittenCells written;
  private final TableTracer tables;
  private final MapTracer map;
  private final SelectorTable shownSelectors;
  private final List<StudyForm> forms;

  FieldTracer(Crosswalk crosswalk, Tabulator tabulator, Conversion conversion, Run run) {
    this.crosswalk = crosswalk;
    this.conversion = conversion;
    this.run = run;
    tests = tabulator.tests();
    shownSelectors = new SelectorTable(run.terminology());
    written = new WrittenCells(conversion.filled(), crosswalk.domains(), conversion.finalCode());
    tables =
        new TableTracer(
            written,
            tests,
            run.study().clinicalQualifiers()
                ? AdministrativeQualifiers.load(run.mappings())
                : AdministrativeQualifiers.NONE);
    forms = StudyForm.allIn(conversion.study());
    map = new MapTracer(written, tabulator, run.fieldMap().isEmpty() ? List.of() : unplaced(), run);
  }

  /** The fields that are left to a field map. */
  private List<FormField> unplaced() {
    List<FormField> fields = new ArrayList<>();
    for (StudyForm form : forms) {
      Set<String> placed = placedBy(form.table()).keySet();
      String section = "";
      for (StudyForm.Field field : form.fields()) {
        section = StringUtils.defaultIfEmpty(field.get("section"), section);
        if (!field.isStatus() && !placed.contains(field.name()) && !isRecordId(form, field)) {
          fields.add(field.forMap(form.name(), section));
        }
      }
    }
    return fields;
  }

  private boolean isRecordId(StudyForm form, StudyForm.Field field) {
    return form.name().equals(forms.get(0).name())
        && field.name().equals(form.fields().get(0).name());
  }

  /** None if the data did not come from REDCap. */
  public List<StudyForm> forms() {
    return forms;
  }

  /** Each event's label by its name, in the project's order. */
  public Map<String, String> events() {
    return StudyForm.eventsIn(conversion.study());
  }

  /** The events and visits at which forms gave rows. */
  public Set<FilledCells.Occasion> occasions() {
    return conversion.filled().occasions();
  }

  /** The destinations of each of a form's fields. One that reaches no dataset has none. */
  public Map<String, List<Destination>> trace(StudyForm form) {
    Map<String, String> placed = placedBy(form.table());
    Map<String, List<Trail>> trails =
        crosswalk.trails(form.table()).stream()
            .collect(Collectors.groupingBy(trail -> fieldOf(trail.field())));
    Set<String> selectors =
        form.name().matches("\\w+")
            ? FormMappings.selectors(form.name(), run.mappings())
            : Set.of();
    Set<Domain> reached = new HashSet<>();
    written.from(form.name()).forEach(use -> reached.add(written.domainOf(use)));
    Map<String, List<Destination>> traced = new LinkedHashMap<>();
    for (StudyForm.Field field : form.fields()) {
      List<Destination> found = new ArrayList<>();
      String column = placed.get(field.name());
      if (isRecordId(form, field) && column == null) {
        found.addAll(recordId(form, field));
      } else if (isWithheld(form, field) && written.answers(form.name(), field.name()).isEmpty()) {
        traced.put(field.name(), List.of());
        continue;
      } else if (column != null) {
        List<Trail> own = trails.getOrDefault(column, List.of());
        found.addAll(tables.taken(form.name(), own));
        if (found.stream().allMatch(one -> one.kind() == Kind.UNSAID || !one.value().isEmpty())) {
          found.addAll(tables.planned(own, reached));
        } else {
          found.addAll(tables.usualDomain(own, found));
        }
        found.addAll(TableTracer.ongoing(own, reached));
      } else {
        found.addAll(map.trace(form.name(), field));
        if (found.isEmpty() && isAnswer(field) && !selectors.contains(field.name())) {
          found.addAll(plannedAnswer(field));
        } else if (selectors.contains(field.name())) {
          found.addAll(selected(field.name(), reached));
        }
      }
      // Any value that its element could not take was kept as an answer.
      for (Use use : written.answers(form.name(), field.name())) {
        // A box that is not ticked shows only in that its question has rows.
        if (field.get("type").equals("checkbox")
            || !use.cell().path().equals(WrittenCells.QUESTION)) {
          found.add(written.destination(use, use.source().test()));
        }
      }
      traced.put(field.name(), found.stream().distinct().toList());
    }
    return traced;
  }

  /**
   * The variables that show a selector's answer: in its first domain, and in any that the form
   * reached.
   */
  private List<Destination> selected(String field, Set<Domain> reached) {
    List<Destination> found = new ArrayList<>();
    for (SelectorTable.Place place : shownSelectors.placesOf(field)) {
      Domain domain = crosswalk.domains().named(place.domain());
      if (domain != null && (found.isEmpty() || reached.contains(domain))) {
        found.add(Destination.of(domain, place.variable(), Kind.ANSWER, ""));
      }
    }
    found.removeIf(tables::isLeftOut);
    return found;
  }

  private static String fieldOf(String column) {
    return StringUtils.substringBefore(column, BOX);
  }

  /** The table's name for each field that it ties to an element, by its present or former name. */
  private Map<String, String> placedBy(String table) {
    Map<String, String> placed = new HashMap<>();
    for (MappingRule rule : crosswalk.rules(table)) {
      if (rule.path() != null && !rule.column().isEmpty()) {
        placed.put(fieldOf(rule.column()), fieldOf(rule.column()));
        placed.put(rule.row().get("formerly"), fieldOf(rule.column()));
      }
    }
    return placed;
  }

  private boolean isWithheld(StudyForm form, StudyForm.Field field) {
    return form.withheld().contains(field.name())
        || field.get("type").equals("file")
        || run.fieldMap().has(field.name(), FieldTarget.Role.IDENTIFIER)
        || run.fieldMap().has(field.name(), FieldTarget.Role.OMIT);
  }

  private boolean isAnswer(StudyForm.Field field) {
    String type = field.get("type");
    boolean free =
        type.equals("notes")
            || (type.equals("text")
                && field.get("validation").isEmpty()
                && field.get("choices").isEmpty());
    return !field.isStatus()
        && !type.equals("descriptive")
        && !(free && run.study().withholdFreeText());
  }

  /** The record id names the subject, unless a field gives a pseudonym. */
  private List<Destination> recordId(StudyForm form, StudyForm.Field field) {
    Domain demographics = crosswalk.domains().named("DM");
    if (demographics == null) {
      return List.of();
    }
    boolean pseudonym =
        forms.stream()
            .flatMap(other -> crosswalk.trails(other.table()).stream())
            .anyMatch(
                trail -> trail.domain().equals(demographics) && trail.variable().equals("SUBJID"));
    String remark =
        (isWithheld(form, field) ? "as a keyed hash " : "")
            + (pseudonym ? "if there is no pseudonym" : "");
    return List.of(
        Destination.of(demographics, "SUBJID", Kind.ANSWER, "").withRemark(remark.strip()));
  }

  private List<Destination> plannedAnswer(StudyForm.Field field) {
    CodeableConcept question = new CodeableConcept().setText(field.item().getText());
    field.item().getCode().forEach(code -> question.addCoding(code.copy()));
    return crosswalk.domains().tables().routes("QuestionnaireResponse").stream()
        .filter(route -> route.mode() == SdtmMode.ANSWERS)
        .limit(1)
        .map(crosswalk.domains()::of)
        .map(
            domain ->
                Destination.of(
                    domain,
                    domain.template().prefix() + "ORRES",
                    Kind.ANSWER,
                    written.codeOf(tests.identify(question, domain.name()), domain)))
        .toList();
  }
}

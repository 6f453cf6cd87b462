package org.dm1bridge.app.service.setup.study;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.SdtmSettings;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.fieldmap.StudyHints;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.jspecify.annotations.Nullable;

/** What the Study page shows. Whatever is suggested is marked, and is stored only by a save. */
public final class StudyView {
  private static final int SPARE_ROWS = 3;
  private static final Map<String, String> COUNTRIES = new LinkedHashMap<>();

  static {
    COUNTRIES.put("", "Not stated");
    Arrays.stream(Locale.getISOCountries())
        .map(code -> new Locale("", code))
        .sorted(
            Comparator.comparing(
                place -> StringUtils.stripAccents(place.getDisplayCountry(Locale.ENGLISH))))
        .forEachOrdered(
            place ->
                COUNTRIES.put(place.getISO3Country(), place.getDisplayCountry(Locale.ENGLISH)));
  }

  public final Map<String, String> values;
  public final List<StudyForm.Visit> visits;
  public final Set<String> suggested = new HashSet<>();
  public final Map<String, String> mistakes;
  public final StudyHints hints;
  private final Map<String, String> labels;
  private final SdtmSettings sdtm;
  private final CodeSystems systems;
  private final Map<String, List<PairRow>> rows = new LinkedHashMap<>();

  /** A control whose words come from the standard. */
  public record Control(String id, String label, String hint) {}

  StudyView(
      SdtmSettings sdtm,
      CodeSystems systems,
      StudyForm form,
      Map<String, String> mistakes,
      @Nullable ProjectSurvey survey) {
    this.sdtm = sdtm;
    this.systems = systems;
    PairRow.LISTS.forEach(list -> rows.put(list, form.rows(list)));
    values = new LinkedHashMap<>(form.values());
    visits = new ArrayList<>(form.visits());
    this.mistakes = mistakes;
    hints =
        survey == null ? new StudyHints(List.of(), List.of(), List.of(), Map.of()) : survey.hints();
    labels = survey == null ? Map.of() : survey.events();
  }

  /** Adds the export's new events, and fills in the blanks of a study that was never saved. */
  StudyView suggesting(String projectName, @Nullable ProjectSurvey survey) {
    for (String event : hints.events()) {
      Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      names.addAll(List.of(event, label(event), event.replaceFirst("_arm_\\d+$", "")));
      if (visits.stream().noneMatch(visit -> names.contains(visit.event()))) {
        visits.add(new StudyForm.Visit(event, String.valueOf(visits.size() + 1), "", "", false));
        suggested.add("event:" + event);
      }
    }
    if (StringUtils.isEmpty(values.get("id"))) {
      suggest("title", projectName);
      suggest("site", hints.groups().size() == 1 ? hints.groups().get(0) : "");
      // The likely baseline is so named, or is numbered 0, or else comes first.
      visits.stream()
          .map(StudyForm.Visit::event)
          .min(
              Comparator.comparing((String event) -> !sdtm.namesBaseline(label(event)))
                  .thenComparing(event -> !event.matches("\\D*0(_.*)?")))
          .ifPresent(event -> suggest("baselineVisit", event));
      Map<String, String> codes =
          new LinkedHashMap<>(survey == null ? Map.of() : survey.missingDataCodes());
      hints.missingCodes().forEach(codes::putIfAbsent);
      hints.boxCodes().stream()
          .filter(code -> !StringUtils.isNumeric(code))
          .forEach(code -> codes.putIfAbsent(code, code));
      if (StringUtils.isEmpty(values.get(PairRow.MISSING)) && !codes.isEmpty()) {
        suggested.add(PairRow.MISSING);
        rows.put(
            PairRow.MISSING,
            codes.entrySet().stream()
                .map(
                    code ->
                        new PairRow(
                            code.getKey(),
                            code.getValue().equals(code.getKey()) ? "" : code.getValue()))
                .toList());
      }
    }
    return this;
  }

  private void suggest(String control, String value) {
    if (StringUtils.isEmpty(values.get(control)) && !value.isEmpty()) {
      values.put(control, value);
      suggested.add(control);
    }
  }

  /** A list's rows, with some blank ones at the end. */
  public List<PairRow> rows(String list) {
    List<PairRow> shown = new ArrayList<>(rows.getOrDefault(list, List.of()));
    for (int spare = Collections.frequency(shown, PairRow.BLANK); spare < SPARE_ROWS; spare++) {
      shown.add(PairRow.BLANK);
    }
    return shown;
  }

  /** The usual missing-data codes that the export holds, and that have no row. */
  public String unlistedCodes() {
    List<String> codes = new ArrayList<>(hints.missingCodes().keySet());
    codes.removeAll(rows(PairRow.MISSING).stream().map(PairRow::code).toList());
    return String.join(", ", codes);
  }

  /** The names of the code systems, by their addresses. A row's own spelling is among those. */
  public Map<String, String> systems(String current) {
    Map<String, String> names = new LinkedHashMap<>(Map.of("", "Choose a system"));
    CodeSystems.Entry own = systems.withUrl(systems.url(current));
    for (CodeSystems.Entry system : systems.all()) {
      // The systems without prefixes are FHIR's own lists, of statuses and the like.
      if (system.equals(own) || !system.prefixes().isEmpty()) {
        names.put(
            system.equals(own) ? current : system.url(), system.title().replaceFirst("^the ", ""));
      }
    }
    names.putIfAbsent(current, current);
    return names;
  }

  public String label(String event) {
    return StringUtils.defaultIfEmpty(labels.get(event), event);
  }

  public List<Control> dictionaries() {
    return members(StudyForm.DICTIONARY)
        .map(
            name ->
                new Control(
                    StudyForm.DICTIONARY + name,
                    name + " version",
                    "The one that your terms were coded in."))
        .toList();
  }

  public List<Control> parameters() {
    return members(StudyForm.PARAMETER)
        .map(
            code ->
                new Control(
                    StudyForm.PARAMETER + code, sdtm.nameOf(code), code + ". " + sdtm.formOf(code)))
        .toList();
  }

  private Stream<String> members(String group) {
    return values.keySet().stream()
        .filter(id -> id.startsWith(group))
        .map(id -> id.substring(group.length()));
  }

  /** Whether a control that is folded away has a message, and so must be shown. */
  public boolean unfolded() {
    return mistakes.keySet().stream().anyMatch(id -> id.contains(".") || id.equals("assignVisits"));
  }

  public List<String> zones() {
    return ZoneId.getAvailableZoneIds().stream()
        .filter(
            zone ->
                zone.equals("UTC")
                    || (zone.contains("/")
                        && !zone.startsWith("Etc")
                        && !zone.startsWith("SystemV")))
        .sorted()
        .toList();
  }

  /** A list's choices, each with its words. The current value is always among them. */
  public Map<String, String> choices(String control) {
    Map<String, String> choices = new LinkedHashMap<>();
    switch (control) {
      case "country" -> choices.putAll(COUNTRIES);
      case "referenceDate" -> {
        choices.put("", "Enrolment, or else a visit's date");
        choices.put("enrolment", "Each subject's enrolment");
        choices.put("first-encounter", "Each subject's first visit");
        choices.put("last-encounter", "Each subject's last visit");
        choices.put(StudyForm.OWN_DATE, "One date for everyone");
      }
      case "assignVisits" -> {
        choices.put("", "Leave it without a visit");
        choices.put("by-date", "Give it the visit on its day");
      }
      case "qualifiers" -> {
        choices.put("clinical", "Only what an analysis needs");
        choices.put("all", "Everything, also for the way back");
      }
      default -> {
        choices.put("", "The visit named Baseline, if any");
        visits.forEach(visit -> choices.put(visit.event(), label(visit.event())));
      }
    }
    String current = values.getOrDefault(control, "");
    choices.putIfAbsent(current, current);
    return choices;
  }
}

package org.dm1bridge.app.service.setup.privacy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.Treatment;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.text.Plural;
import org.jspecify.annotations.Nullable;

/** The Privacy page's lists, with the user's unsaved changes over them. */
public final class PrivacyView {
  /**
   * A line of a list.
   *
   * @param anchor the id of the field's first line, and else null
   * @param key of its switch, or "" if it has none
   */
  public record Row(
      @Nullable String anchor,
      String name,
      String form,
      String label,
      String reason,
      String key,
      boolean on) {}

  /**
   * The choice of what a field is consent to.
   *
   * @param saved a purpose's code, or "" where nobody has said
   */
  public record PurposeChoice(String key, String saved, String chosen) {}

  public final List<String> allPurposes = PrivacyChanges.PURPOSES;

  /** The further purposes that no field that counts is consent to. */
  public final List<String> uncovered = new ArrayList<>(allPurposes.subList(1, allPurposes.size()));

  /** By the field's name. */
  public final Map<String, PurposeChoice> choices = new HashMap<>();

  /** What each consent field without a choice is consent to, by its name. */
  public final Map<String, List<String>> fixedPurposes = new HashMap<>();

  public final List<Row> withheld = new ArrayList<>();
  public final List<Row> cut = new ArrayList<>();
  public final List<Row> texts = new ArrayList<>();
  public final List<Row> terms = new ArrayList<>();
  public final List<Row> consent = new ArrayList<>();
  public final List<Row> others = new ArrayList<>();
  public final List<PrivacySurvey.Entry> candidates = new ArrayList<>();
  public final Map<String, String> saved = new HashMap<>();
  public final Map<String, String> settings = new HashMap<>();
  public final Map<String, String> mistakes;
  public final String added;
  public final String addedRole;
  public final boolean hasFields;
  public final boolean recordsConsent;

  private final Set<String> shown = new TreeSet<>();
  private final Set<String> anchored = new HashSet<>();
  private final Map<String, String> forms;
  private final PrivacyChanges changes;
  private final PrivacyFiles files;
  private boolean asksForStudy;
  private final TrialConversions.@Nullable Result trial;

  PrivacyView(
      @Nullable ProjectSurvey survey,
      TrialConversions.@Nullable Result trial,
      PrivacyFiles files,
      PrivacyChanges changes,
      Map<String, String> mistakes) {
    this.changes = changes;
    this.files = files;
    this.trial = trial;
    this.mistakes = mistakes;
    added = changes.added();
    addedRole = changes.addedRole();
    PrivacyChanges.SETTINGS.forEach(
        (key, values) ->
            saved.put(key, StringUtils.defaultIfEmpty(files.setting(key), values.get(0))));
    settings.putAll(saved);
    settings.putAll(changes.settings());
    hasFields = survey != null;
    recordsConsent = survey != null && survey.privacy().recordsConsent();
    forms = survey == null ? Map.of() : survey.forms();
    if (survey != null) {
      list(survey);
    }
  }

  private void list(ProjectSurvey survey) {
    Map<String, PrivacySurvey.Entry> fields = new LinkedHashMap<>();
    survey.privacy().fields().forEach(field -> fields.put(field.name(), field));
    for (PrivacySurvey.ConsentEntry entry : survey.privacy().consent()) {
      PrivacySurvey.Entry field =
          fields.getOrDefault(
              entry.name(),
              new PrivacySurvey.Entry(
                  entry.name(),
                  "",
                  "Not in the dictionary: switch it off to convert",
                  Treatment.PLAIN,
                  "",
                  false,
                  false));
      notePurposes(entry, fields.containsKey(entry.name()));
      consent.add(
          row(
              field,
              meaning(entry),
              entry.ground() == PrivacySurvey.Ground.TABLE ? "" : PrivacyChanges.CONSENT,
              entry.counts()));
    }
    for (String name : files.switchedOff()) {
      PrivacySurvey.Entry field = fields.get(name);
      if (field != null && !anchored.contains(name)) {
        consent.add(
            row(
                field,
                "Counted by its row of the field map, but was switched off.",
                PrivacyChanges.CONSENT,
                false));
      }
    }
    for (PrivacySurvey.Entry field : fields.values()) {
      boolean free = files.keptText().contains(field.name());
      boolean recordId = field.name().equals(survey.idField());
      Treatment treatment = treatment(field);
      switch (treatment) {
        case FILE -> withheld.add(row(field, "It is a file, and files never leave.", "", true));
        case WITHHELD ->
            withheld.add(
                row(
                    field,
                    StringUtils.capitalize(field.reason())
                        + "."
                        + (recordId ? " A pseudonym leaves in its place." : ""),
                    PrivacyChanges.WITHHOLD,
                    true));
        case BIRTH_DATE ->
            cut.add(
                row(
                    field,
                    "A birth date: only its year and month leave.",
                    PrivacyChanges.WITHHOLD,
                    false));
        case AGE ->
            cut.add(
                row(field, "An age: it leaves without decimals.", PrivacyChanges.WITHHOLD, false));
        case TERM ->
            terms.add(
                row(
                    field,
                    "Mapped as the name of a diagnosis, drug, event or test.",
                    PrivacyChanges.WITHHOLD,
                    false));
        case FREE_TEXT ->
            texts.add(
                row(
                    field,
                    "Anything may have been typed." + count(field),
                    PrivacyChanges.TEXT,
                    free));
        case PLACED_TEXT ->
            texts.add(
                row(
                    field,
                    files.placeOf(field.name())
                        + " What reads as a date, number, code or term always leaves."
                        + count(field),
                    PrivacyChanges.TEXT,
                    free));
        case PLAIN -> {}
      }
      if (Set.of(Treatment.PLAIN, Treatment.FREE_TEXT, Treatment.PLACED_TEXT).contains(treatment)) {
        others.add(
            row(
                field,
                recordId
                    ? "The record id. If it is withheld, a pseudonym leaves in its place."
                    : files.list(PrivacyFiles.RELEASED).contains(field.name())
                        ? "Released in this project."
                        : "",
                PrivacyChanges.WITHHOLD,
                false));
      }
      if (field.mayRecordConsent()) {
        candidates.add(field);
      }
    }
  }

  private void notePurposes(PrivacySurvey.ConsentEntry field, boolean inDictionary) {
    boolean permits = field.counts() && (field.role().equals("consent") || field.role().isEmpty());
    if (permits) {
      uncovered.removeAll(field.purposes());
      asksForStudy |= field.purposes().contains(Purpose.CORE.code());
    }
    if (inDictionary
        && PurposeEdit.isChoosable(field)
        && !files.switchedOff().contains(field.name())) {
      String was = field.ground() == PrivacySurvey.Ground.DOUBTFUL ? "" : field.purposes().get(0);
      choices.put(
          field.name(),
          new PurposeChoice(
              PrivacyChanges.PURPOSE + field.name(),
              was,
              changes.purposes().getOrDefault(field.name(), was)));
    } else if (permits) {
      fixedPurposes.put(field.name(), field.purposes());
    }
  }

  /** Whether consent is recorded for further purposes, and not for the study itself. */
  public boolean onlyPurposes() {
    return recordsConsent && !asksForStudy && uncovered.size() < allPurposes.size() - 1;
  }

  /** What a conversion has seen of a field goes before what its type suggests. */
  private Treatment treatment(PrivacySurvey.Entry field) {
    Treatment expected = field.treatment();
    if (trial == null || !field.reason().isEmpty()) {
      return expected;
    } else if (trial.texts().containsKey(field.name())) {
      return expected == Treatment.PLACED_TEXT || expected == Treatment.TERM
          ? Treatment.PLACED_TEXT
          : Treatment.FREE_TEXT;
    }
    return trial.terms().contains(field.name()) ? Treatment.TERM : expected;
  }

  private String count(PrivacySurvey.Entry field) {
    if (trial == null) {
      return "";
    }
    long count = trial.texts().getOrDefault(field.name(), 0L);
    return count == 0
        ? " None would leave from your export."
        : " " + Plural.counted(count, "text") + " could leave from your export.";
  }

  /** How many records the saved settings leave out, as a sentence, or "" if that is not known. */
  public String leftOut() {
    return trial == null
        ? ""
        : "As saved, consent leaves out %d of the %s in your export, for the study itself."
            .formatted(
                trial.subjects().withheld(), Plural.counted(trial.subjects().read(), "record"));
  }

  private Row row(PrivacySurvey.Entry field, String reason, String kind, boolean on) {
    String key = kind.isEmpty() ? "" : kind + field.name();
    if (on && !key.isEmpty()) {
      shown.add(key);
    }
    String domain = kind.equals(PrivacyChanges.WITHHOLD) ? files.domainNamedBy(field.name()) : "";
    String cost =
        domain.isEmpty()
            ? ""
            : " It names its form's rows in %s: while it is withheld, the other fields of those rows leave as ordinary answers instead."
                .formatted(domain);
    return new Row(
        anchored.add(field.name()) ? "field-" + field.name() : null,
        field.name(),
        forms.getOrDefault(field.form(), field.form()),
        StringUtils.abbreviate(field.label(), 200),
        (reason + cost).strip(),
        key,
        changes.switches().getOrDefault(key, on));
  }

  private static String meaning(PrivacySurvey.ConsentEntry field) {
    boolean study = field.purposes().contains(Purpose.CORE.code());
    String role =
        switch (field.role()) {
          case "consent" ->
              !study
                  ? "consent to a further purpose"
                  : field.purposes().size() > 1
                      ? "consent to the study and further purposes"
                      : "consent to the study";
          case "outcome" -> "an outcome that may end consent";
          default -> "a " + field.role();
        };
    String ground =
        switch (field.ground()) {
          case TABLE -> "Part of the consent form, as its mapping table says.";
          case MAP -> "Records " + role + ", as the field map says.";
          case STUDY -> "Records " + role + ", as this project says.";
          case WORDING -> "Records " + role + ", by its wording.";
          case DOUBTFUL -> "May record " + role + ", or a side topic.";
          case IGNORED -> "Reads as " + role + ", but was switched off.";
        };
    if (field.answers().isEmpty() && field.counts() && !field.role().isEmpty()) {
      return ground + " A date counts as a yes.";
    }
    return ground
        + field.answers().entrySet().stream()
            .map(answer -> " “" + answer.getKey() + "” " + effect(answer.getValue(), field) + ".")
            .collect(Collectors.joining());
  }

  private static String effect(String stance, PrivacySurvey.ConsentEntry field) {
    return switch (stance) {
      case "GIVEN" -> "permits";
      case "SILENT" -> "says nothing";
      case "WITHDRAWN" -> "leaves the subject out";
      case "UNDECIDED" -> "is no consent yet";
      default ->
          !field.purposes().contains(Purpose.CORE.code())
              ? "leaves the subject out of that purpose only"
              : field.severalBoxes() && field.purposes().size() > 1
                  ? "denies what its box is consent to"
                  : "leaves the subject out";
    };
  }

  /** The keys of the switches that are on in the saved project. */
  public String shown() {
    return String.join(" ", shown);
  }

  /** Whether the list of other fields has an unsaved change, and so must be open. */
  public boolean othersChanged() {
    return others.stream().anyMatch(Row::on);
  }
}

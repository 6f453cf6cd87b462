package org.dm1bridge.app.service.setup.privacy;

import static org.dm1bridge.app.service.setup.privacy.PrivacyChanges.CONSENT;
import static org.dm1bridge.app.service.setup.privacy.PrivacyChanges.TEXT;
import static org.dm1bridge.app.service.setup.privacy.PrivacyChanges.WITHHOLD;
import static org.dm1bridge.app.service.setup.privacy.PrivacyFiles.IDENTIFIERS;
import static org.dm1bridge.app.service.setup.privacy.PrivacyFiles.RELEASED;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;

/**
 * Makes a user's changes with the least that each needs, and asks the engine whether they took
 * effect.
 *
 * @param mistakes a message for each change that cannot be made, by its key
 * @param summary for the history, with all that is released first
 */
record PrivacyEdit(ProjectFiles files, Map<String, String> mistakes, String summary) {
  private static final Set<String> ROLES = Set.of("consent", "refusal", "withdrawal");

  /** Asks the engine about files that are not saved yet. */
  interface Surveyor {
    PrivacySurvey survey(ProjectFiles files) throws IOException;
  }

  static PrivacyEdit of(PrivacyChanges changes, PrivacyFiles files, Surveyor engine)
      throws IOException {
    Map<String, String> mistakes = new LinkedHashMap<>();
    if (!changes.switches().isEmpty() || changes.settings().containsKey("freeText")) {
      files.separateTextFromIdentifiers();
    }
    changes
        .settings()
        .forEach(
            (key, value) -> {
              if (PrivacyChanges.SETTINGS.getOrDefault(key, List.of()).contains(value)) {
                files.set(key, value);
              } else {
                mistakes.put(key, "Choose one of the options.");
              }
            });
    List<String> summary = new ArrayList<>();
    if (!changes.switches().isEmpty()
        || !changes.added().isEmpty()
        || !changes.purposes().isEmpty()) {
      PrivacySurvey before = engine.survey(files.edited());
      PrivacySurvey after = move(changes, files, before, engine, mistakes);
      Set<String> released = withheld(before);
      released.removeAll(withheld(after));
      note(summary, "released", released);
      note(summary, "let free text out for every purpose in", changes.moved(TEXT, true));
      note(summary, "stopped counting as consent", changes.moved(CONSENT, false));
      note(summary, "withheld", changes.moved(WITHHOLD, true));
      note(summary, "ended the exception for free text in", changes.moved(TEXT, false));
      note(
          summary,
          "counted as consent or its end",
          Stream.concat(
                  changes.moved(CONSENT, true).stream(),
                  Stream.of(changes.added()).filter(name -> !name.isEmpty()))
              .toList());
    }
    changes.purposes().forEach((name, code) -> summary.add("made " + name + " consent to " + code));
    changes.settings().forEach((key, value) -> summary.add("set " + key + " to " + value));
    // With no change asked for, a save can only drop what the field map overrules.
    String what =
        summary.isEmpty() ? "matched the consent fields to the map" : String.join("; ", summary);
    return new PrivacyEdit(files.edited(), mistakes, "Privacy: " + what);
  }

  private static PrivacySurvey move(
      PrivacyChanges changes,
      PrivacyFiles files,
      PrivacySurvey before,
      Surveyor engine,
      Map<String, String> mistakes)
      throws IOException {
    Map<String, PrivacySurvey.Entry> fields = new HashMap<>();
    before.fields().forEach(field -> fields.put(field.name(), field));
    List<String> released = changes.moved(WITHHOLD, false);
    Set<String> wasWithheld = withheld(before);
    for (String name : changes.moved(TEXT, true)) {
      PrivacySurvey.Entry field = fields.get(name);
      if (field == null || wasWithheld.contains(name)) {
        mistakes.put(TEXT + name, name + " is no free text that could leave.");
      } else {
        files.list(PrivacyFiles.KEPT_TEXT).add(name);
      }
    }
    changes.moved(TEXT, false).forEach(files.list(PrivacyFiles.KEPT_TEXT)::remove);
    released.forEach(files::unlist);
    for (String name : changes.moved(WITHHOLD, true)) {
      files.list(IDENTIFIERS).add(name);
      files.list(RELEASED).remove(name);
      files.list(PrivacyFiles.KEPT_TEXT).remove(name);
    }
    changes.moved(CONSENT, false).forEach(files::switchOff);
    Map<String, String> roles = new HashMap<>();
    files.switchedOff().forEach(name -> roles.put(name, ""));
    before
        .consent()
        .forEach(
            field -> roles.put(field.name(), ROLES.contains(field.role()) ? field.role() : ""));
    roles.keySet().retainAll(changes.moved(CONSENT, true));
    roles.keySet().removeAll(counted(before));
    roles.forEach(files::switchOn);
    PurposeEdit purposes = new PurposeEdit(changes, files, mistakes);
    purposes.apply(before);
    if (!changes.added().isEmpty()) {
      PrivacySurvey.Entry field = fields.get(changes.added());
      boolean purpose = PrivacyChanges.PURPOSES.contains(changes.addedRole());
      if (field == null
          || !field.mayRecordConsent()
          || !(purpose || ROLES.contains(changes.addedRole()))) {
        mistakes.put(
            "added",
            "Choose a yes/no, choice or date field from the list, and say what it records.");
      } else if (counted(before).contains(field.name())) {
        mistakes.put(
            "added",
            "This field counts already. To change what it records, switch it off and save first.");
      } else if (purpose) {
        purposes.set(field.name(), changes.addedRole());
      } else {
        files.declare(field.name(), changes.addedRole());
      }
    }
    PrivacySurvey after = engine.survey(files.edited());
    // notIdentifiers does more than undo a listing, so only what a rule still withholds goes there.
    if (files.list(RELEASED).addAll(released.stream().filter(withheld(after)::contains).toList())) {
      after = engine.survey(files.edited());
    }
    purposes.check(after);
    Set<String> withheld = withheld(after);
    Set<String> counted = counted(after);
    changes
        .switches()
        .forEach(
            (key, on) -> {
              String name = PrivacyChanges.nameIn(key);
              if (key.startsWith(WITHHOLD) && withheld.contains(name) != on) {
                mistakes.put(
                    key,
                    on
                        ? name
                            + " cannot be withheld here. If it is one box of a checkbox, do that on the Map page."
                        : name
                            + " cannot be released: it would give away a file, a birth date or a field that stays withheld.");
              } else if (key.startsWith(CONSENT) && counted.contains(name) != on) {
                mistakes.put(
                    key,
                    "The switch alone cannot settle "
                        + name
                        + ". Say what each of its answers means on the Map page.");
              }
            });
    return after;
  }

  private static Set<String> withheld(PrivacySurvey survey) {
    return survey.fields().stream()
        .filter(field -> !field.reason().isEmpty())
        .map(PrivacySurvey.Entry::name)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static Set<String> counted(PrivacySurvey survey) {
    return survey.consent().stream()
        .filter(PrivacySurvey.ConsentEntry::counts)
        .map(PrivacySurvey.ConsentEntry::name)
        .collect(Collectors.toSet());
  }

  private static void note(List<String> summary, String what, Collection<String> names) {
    if (!names.isEmpty()) {
      summary.add(what + " " + String.join(", ", names));
    }
  }
}

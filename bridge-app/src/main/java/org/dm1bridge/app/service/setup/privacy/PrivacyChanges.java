package org.dm1bridge.app.service.setup.privacy;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Purpose;
import org.springframework.util.MultiValueMap;

/**
 * What a user changed on the page. Only a switch that was moved counts, so a field that the page
 * did not show is never released.
 *
 * @param switches the new state of each, by a key such as {@code withhold:phone}
 * @param settings the new values of study.yaml's keys
 * @param purposes the code of what each field is to be consent to, by its name
 * @param addedRole what that records: a role, or the code of a further purpose
 * @param added a further consent field, or ""
 */
record PrivacyChanges(
    Map<String, Boolean> switches,
    Map<String, String> settings,
    Map<String, String> purposes,
    String added,
    String addedRole) {
  static final String WITHHOLD = "withhold:";
  static final String TEXT = "text:";
  static final String CONSENT = "consent:";
  static final String PURPOSE = "purpose:";
  static final List<String> PURPOSES = Stream.of(Purpose.values()).map(Purpose::code).toList();

  /** The values of each setting, with its default first. */
  static final Map<String, List<String>> SETTINGS =
      Map.of(
          "freeText", List.of("keep", "core-only", "withhold"),
          "consent", List.of("recorded", "assumed"),
          "afterWithdrawal", List.of("withhold", "keep-earlier"));

  static final PrivacyChanges NONE =
      new PrivacyChanges(Map.of(), Map.of(), Map.of(), "", "consent");

  /**
   * Compares the switches that are on with those that were, which the form lists in {@code shown}.
   */
  static PrivacyChanges of(MultiValueMap<String, String> form) {
    Set<String> shown = new HashSet<>(Arrays.asList(StringUtils.split(field(form, "shown"))));
    Set<String> on = new HashSet<>(form.getOrDefault("on", List.of()));
    Map<String, Boolean> switches = new TreeMap<>();
    Stream.concat(shown.stream(), on.stream())
        .filter(key -> shown.contains(key) != on.contains(key))
        .forEach(key -> switches.put(key, on.contains(key)));
    Map<String, String> settings = new TreeMap<>();
    for (String key : SETTINGS.keySet()) {
      if (form.containsKey(key) && !field(form, key).equals(field(form, "shown-" + key))) {
        settings.put(key, field(form, key));
      }
    }
    Map<String, String> purposes = new TreeMap<>();
    form.keySet().stream()
        .filter(
            key -> key.startsWith(PURPOSE) && !field(form, key).equals(field(form, "shown-" + key)))
        .forEach(key -> purposes.put(nameIn(key), field(form, key)));
    return new PrivacyChanges(
        switches,
        settings,
        purposes,
        field(form, "added").toLowerCase(Locale.ROOT),
        field(form, "addedRole"));
  }

  static String field(MultiValueMap<String, String> form, String name) {
    return StringUtils.stripToEmpty(form.getFirst(name));
  }

  static String nameIn(String key) {
    return StringUtils.substringAfter(key, ":");
  }

  /** The fields whose switch of one kind was moved one way. */
  List<String> moved(String kind, boolean on) {
    return switches.keySet().stream()
        .filter(key -> key.startsWith(kind) && Objects.equals(switches.get(key), on))
        .map(PrivacyChanges::nameIn)
        .toList();
  }

  /** A message for each change to something that differs between two states of the project. */
  Map<String, String> conflicts(PrivacyFiles seen, PrivacyFiles newest) {
    String message =
        "This has been changed since you opened the page. Save again to make your change all the same.";
    Map<String, String> conflicts = new LinkedHashMap<>();
    switches.keySet().stream()
        .filter(key -> !seen.about(nameIn(key)).equals(newest.about(nameIn(key))))
        .forEach(key -> conflicts.put(key, message));
    purposes.keySet().stream()
        .filter(name -> !seen.about(name).equals(newest.about(name)))
        .forEach(name -> conflicts.put(PURPOSE + name, message));
    settings.forEach(
        (key, value) -> {
          if (!seen.setting(key).equals(newest.setting(key))
              && !newest.setting(key).equals(value)) {
            conflicts.put(key, message);
          }
        });
    if (!added.isEmpty() && !seen.about(added).equals(newest.about(added))) {
      conflicts.put("added", message);
    }
    return conflicts;
  }
}

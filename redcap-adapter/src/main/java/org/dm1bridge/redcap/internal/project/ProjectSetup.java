package org.dm1bridge.redcap.internal.project;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a project's XML or its side files say that a dictionary does not. Filled in as they are
 * read.
 */
public final class ProjectSetup {
  private static final Pattern ARM = Pattern.compile("_arm_(\\d+)[a-z]?$");

  /** Each event's label by its unique name, in order. */
  public final Map<String, String> events = new LinkedHashMap<>();

  /** Each event's unique name by its number on the server. */
  public final Map<String, String> eventIds = new HashMap<>();

  public final Map<String, Set<String>> eventForms = new LinkedHashMap<>();

  /** Each form's title by its name. */
  public final Map<String, String> titles = new LinkedHashMap<>();

  public final Map<String, String> missingDataCodes = new LinkedHashMap<>();

  /** The events in which each form repeats. Under "" are the events that repeat as a whole. */
  public final Map<String, Set<String>> repeating = new TreeMap<>();

  public void addForm(String event, String form) {
    events.putIfAbsent(event, event);
    eventForms.computeIfAbsent(event, name -> new LinkedHashSet<>()).add(form);
  }

  /** Notes that a form repeats in an event, or with no form that the event does. */
  public void addRepeat(String event, String form) {
    repeating.computeIfAbsent(form, name -> new TreeSet<>()).add(event);
  }

  /**
   * Whether a form, or with none the event, repeats. In a project without events, the event is "".
   */
  public boolean repeats(String event, String form) {
    Set<String> where = repeating.getOrDefault(form, Set.of());
    return where.contains(event)
        || (!form.isEmpty() && (event.isEmpty() ? !where.isEmpty() : where.contains("")));
  }

  /** The number of an event's arm, with which its unique name ends. */
  public static String armOf(String event) {
    Matcher arm = ARM.matcher(event);
    return arm.find() ? arm.group(1) : "1";
  }

  public Project.Layout layout() {
    return new Project.Layout(events, eventForms, missingDataCodes, !repeating.isEmpty(), false);
  }
}

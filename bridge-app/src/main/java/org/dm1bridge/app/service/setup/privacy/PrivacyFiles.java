package org.dm1bridge.app.service.setup.privacy;

import static org.dm1bridge.app.service.project.ProjectFiles.FORMER_CHOICES;
import static org.dm1bridge.app.service.project.ProjectFiles.FORMER_TARGET;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.ConsentDeclarations;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study.FreeText;

/** What a project's study.yaml and field map say about privacy, and the edits to it. */
final class PrivacyFiles {
  static final String IDENTIFIERS = "identifiers";
  static final String RELEASED = "notIdentifiers";
  static final String KEPT_TEXT = "keepFreeText";
  private static final String FORMER = "formerIdentifiers";
  private static final String FREE_TEXT = "freeText";
  private static final List<String> LISTS = List.of(IDENTIFIERS, FORMER, RELEASED, KEPT_TEXT);
  private static final String SWITCHED_OFF = "Switched off on the Privacy page.";
  private static final String CONSENT_FIELDS = "consentFields";

  private final ProjectFiles files;
  private final FieldMap map;
  private final FieldMapCells cells;
  private boolean mapChanged;
  private final Map<String, Set<String>> lists = new HashMap<>();
  private final Map<String, Object> roles = new LinkedHashMap<>();
  private StudyYaml yaml;

  /** The folder is for a copy of the field map. */
  PrivacyFiles(ProjectFiles files, Path folder) throws IOException {
    this.files = files;
    yaml = StudyYaml.of(files);
    String text = files.text(FieldMapFile.NAME);
    map =
        text.isEmpty()
            ? FieldMap.NONE
            : FieldMapFile.read(
                InputFile.of(Files.writeString(folder.resolve(FieldMapFile.NAME), text)));
    cells = new FieldMapCells(text);
    for (String key : LISTS) {
      yaml.texts(key).forEach(name -> list(key).add(name.toLowerCase(Locale.ROOT)));
    }
    yaml.map(CONSENT_FIELDS)
        .forEach((name, role) -> roles.put(name.toLowerCase(Locale.ROOT), role));
  }

  /** The names under a key, which may be changed. */
  Set<String> list(String key) {
    return lists.computeIfAbsent(key, same -> new LinkedHashSet<>());
  }

  /** A setting as the page words it, which has one choice for both ways to withhold free text. */
  String setting(String key) {
    String value = yaml.text(key).toLowerCase(Locale.ROOT);
    return value.equals(FreeText.LISTED_ONLY.code()) ? FreeText.WITHHOLD.code() : value;
  }

  void set(String key, String value) {
    boolean withhold = key.equals(FREE_TEXT) && value.equals(FreeText.WITHHOLD.code());
    yaml = yaml.with(key, withhold ? FreeText.LISTED_ONLY.code() : value);
  }

  private boolean releasesText() {
    return yaml.text(FREE_TEXT).equalsIgnoreCase(FreeText.WITHHOLD.code());
  }

  /** The free text that leaves for every purpose. */
  Set<String> keptText() {
    return releasesText() ? Sets.union(list(KEPT_TEXT), list(RELEASED)) : list(KEPT_TEXT);
  }

  /**
   * Under {@code freeText: withhold}, a released field's text leaves too. This says the same with a
   * list for each, so that a switch does one thing.
   */
  void separateTextFromIdentifiers() {
    if (releasesText()) {
      list(KEPT_TEXT).addAll(list(RELEASED));
      yaml = yaml.with(FREE_TEXT, FreeText.LISTED_ONLY.code());
    }
  }

  /** A sentence that says where a mapped field goes. */
  String placeOf(String name) {
    FieldMapping row = map.rowOf(name);
    return row == null || row.variables().isEmpty()
        ? "Its form's mapping table places it."
        : "Mapped to " + StringUtils.join(row.variables(), " and ") + ".";
  }

  /** All that is said about a field's privacy, to tell whether somebody has changed it. */
  List<Object> about(String name) {
    return List.of(
        list(IDENTIFIERS).contains(name),
        list(RELEASED).contains(name),
        keptText().contains(name),
        roles.getOrDefault(name, ""),
        map.rows().stream()
            .filter(row -> isOf(row.field(), name))
            .flatMap(row -> row.targets().stream())
            .filter(target -> target.keepsBack() || target.isConsent())
            .toList());
  }

  /** Takes back what people have said to withhold a field. The rules may still withhold it. */
  void unlist(String name) {
    Stream.of(IDENTIFIERS, FORMER, KEPT_TEXT).forEach(key -> list(key).remove(name));
    FieldMapping row = map.rowOf(name);
    if (row != null && row.targets().stream().anyMatch(FieldTarget::keepsBack)) {
      put(name, without(row, FieldTarget::keepsBack));
    }
  }

  /** Gives a field a role, or with "" leaves it to its wording. */
  void declare(String name, String role) {
    roles.compute(name, (same, old) -> role.isEmpty() ? null : role);
    for (String row : switchedOffRows(name)) {
      Map<String, String> own = cells.row(row);
      own.keySet().removeAll(List.of(FORMER_TARGET, FORMER_CHOICES));
      put(row, own);
    }
  }

  /** Stops counting a field as consent. Its rows keep what they said, in columns of their own. */
  void switchOff(String name) {
    roles.put(name, "ignore");
    for (FieldMapping row : map.rows()) {
      List<FieldTarget> consent = row.targets().stream().filter(FieldTarget::isConsent).toList();
      if (isOf(row.field(), name) && !consent.isEmpty()) {
        String choices = cells.row(row.field()).getOrDefault("choices", "");
        Map<String, String> own = without(row, FieldTarget::isConsent);
        own.put(FORMER_TARGET, StringUtils.join(consent, "; "));
        own.put(FORMER_CHOICES, choices);
        put(row.field(), own);
      }
    }
  }

  /** Counts a field as its rows did before it was switched off, or else in this role. */
  void switchOn(String name, String role) {
    List<String> rows = switchedOffRows(name);
    for (String row : rows) {
      Map<String, String> own = cells.row(row);
      own.merge(
          "target", own.getOrDefault(FORMER_TARGET, ""), (now, former) -> former + "; " + now);
      own.putIfAbsent("choices", own.getOrDefault(FORMER_CHOICES, ""));
      own.computeIfPresent("note", (key, note) -> note.replace(SWITCHED_OFF, "").strip());
      put(row, own);
    }
    declare(name, rows.isEmpty() ? role : "");
  }

  /** Makes a field consent to one purpose, which only a confirmed row of the map can say. */
  void consentTo(String name, Purpose purpose) {
    declare(name, "");
    List<String> rows =
        cells.fields().stream()
            .filter(
                row -> isOf(row, name) && targetsOf(row).stream().anyMatch(FieldTarget::isConsent))
            .toList();
    for (String row : rows.isEmpty() ? List.of(name) : rows) {
      Map<String, String> own = cells.row(row);
      List<FieldTarget> targets = new ArrayList<>(targetsOf(row));
      targets.removeIf(FieldTarget::isConsent);
      if (!own.getOrDefault("basis", "confirmed").equalsIgnoreCase("confirmed")
          && targets.isEmpty()) {
        // Nobody has checked a proposal's choices, so they must not overrule their own labels.
        own.keySet().removeAll(List.of("choices", "note"));
      }
      targets.add(0, new FieldTarget.Consent(purpose));
      own.put("target", StringUtils.join(targets, "; "));
      own.put("basis", "confirmed");
      put(row, own);
    }
  }

  private List<FieldTarget> targetsOf(String row) {
    return FieldTarget.parse(cells.row(row).getOrDefault("target", ""));
  }

  /** The domain whose rows take their topic from a field, as CM does from a drug's name, or "". */
  String domainNamedBy(String name) {
    FieldMapping row = map.rowOf(name);
    return row == null
        ? ""
        : row.variables().stream()
            .filter(one -> !one.qualifier() && one.topic().isEmpty())
            .filter(
                one ->
                    one.name().equals(one.domain() + "TERM")
                        || one.name().equals(one.domain() + "TRT"))
            .map(FieldTarget.Variable::domain)
            .findFirst()
            .orElse("");
  }

  /** The fields that are switched off, and whose rows can be put back. */
  List<String> switchedOff() {
    return roles.keySet().stream().filter(name -> !switchedOffRows(name).isEmpty()).toList();
  }

  private List<String> switchedOffRows(String name) {
    return cells.fields().stream()
        .filter(row -> isOf(row, name) && cells.row(row).containsKey(FORMER_TARGET))
        .toList();
  }

  /** A row's cells without some of its targets. People's notes and further columns stay. */
  private Map<String, String> without(FieldMapping row, Predicate<FieldTarget> dropped) {
    List<FieldTarget> rest = row.targets().stream().filter(dropped.negate()).toList();
    Map<String, String> own = cells.row(row.field());
    own.put("target", StringUtils.join(rest, "; "));
    if (rest.isEmpty()) {
      own.keySet().removeAll(List.of("unit", "choices", FieldMapFile.FIXED, "basis"));
      own.merge("note", SWITCHED_OFF, (theirs, ours) -> ours + " " + theirs);
    }
    return own;
  }

  private void put(String name, Map<String, String> row) {
    cells.put(name, row);
    mapChanged = true;
  }

  /** Whether a row is the field's, or that of one of its boxes. */
  private static boolean isOf(String row, String name) {
    return row.equals(name) || row.startsWith(name + "___");
  }

  /** The project's files with the edits so far. */
  ProjectFiles edited() throws IOException {
    StudyYaml study = yaml;
    for (String key : LISTS) {
      study = study.with(key, list(key));
    }
    ProjectFiles edited = study.with(CONSENT_FIELDS, roles).in(files);
    if (!mapChanged) {
      return ConsentDeclarations.withoutOverruled(edited);
    }
    map.refuseMistakes(List.of());
    return ConsentDeclarations.withoutOverruled(edited.with(FieldMapFile.NAME, cells.text()));
  }
}

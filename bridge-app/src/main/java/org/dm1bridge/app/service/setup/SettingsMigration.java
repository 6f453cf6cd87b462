package org.dm1bridge.app.service.setup;

import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.UploadReview.LostRule;
import org.dm1bridge.core.engine.FieldMapCells;
import org.dm1bridge.core.engine.FieldMapUpdate;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** Carries a project's study file and field map over to a changed dictionary. */
final class SettingsMigration {
  private static final Pattern ROW_MISTAKE = Pattern.compile("fields\\.csv:(\\d+)\\b.*");
  private static final int MOST_NAMED = 8;

  private final Workbench workbench;
  private final ProjectCheck check;
  private final DictionaryChange change;
  private final List<LostRule> lostRules;
  private final Map<String, String> renamed;
  private final List<String> news;

  /** A migration that adds what it does to the news. */
  SettingsMigration(
      Workbench workbench,
      ProjectCheck check,
      DictionaryChange change,
      List<LostRule> lostRules,
      Map<String, String> renamed,
      List<String> news) {
    this.workbench = workbench;
    this.check = check;
    this.change = change;
    this.lostRules = lostRules;
    this.renamed = renamed;
    this.news = news;
  }

  /**
   * The files with a study file that names no consent field which is gone. A withheld field stays
   * withheld under its old name too, since an older export still has its column.
   */
  ProjectFiles withStudy(ProjectFiles files) throws IOException {
    Study study = check.study(files);
    Set<String> identifiers = new TreeSet<>(study.identifiers());
    Set<String> former = new TreeSet<>(study.formerIdentifiers());
    Map<String, String> consentFields = new LinkedHashMap<>(study.consentFields());
    for (LostRule rule : lostRules) {
      String heir = renamed.get(rule.field());
      if (rule.withholds()) {
        former.add(rule.field());
        if (heir != null) {
          identifiers.add(heir);
        }
      } else if (heir != null && consentFields.containsKey(rule.field())) {
        consentFields.put(heir, consentFields.get(rule.field()));
      }
      news.add(
          heir != null
              ? heir + " has taken over the rule of " + rule.field() + "."
              : rule.withholds()
                  ? rule.field() + " is gone, and stays withheld in any export that has it."
                  : rule.field() + " is gone, so nobody's consent is read from it.");
    }
    former.removeAll(change.addedLabels().keySet());
    identifiers.removeAll(former);
    consentFields.keySet().removeAll(change.goneLabels().keySet());

    StudyYaml text = StudyYaml.of(files);
    if (!identifiers.equals(Sets.difference(study.identifiers(), study.formerIdentifiers()))) {
      text = text.with("identifiers", identifiers);
    }
    text = text.with("formerIdentifiers", former);
    for (String key : List.of("notIdentifiers", "keepFreeText")) {
      List<String> names = new ArrayList<>(text.texts(key));
      if (names.removeIf(name -> change.goneLabels().containsKey(name.toLowerCase(Locale.ROOT)))) {
        text = text.with(key, names);
      }
    }
    if (!consentFields.equals(study.consentFields())) {
      text = text.with("consentFields", consentFields);
    }
    return text.in(files);
  }

  /** The files with a map that has the draft's rows for new fields, and none for those gone. */
  ProjectFiles withMap(ProjectFiles files, @Nullable Task export) throws IOException {
    FieldMap draft =
        workbench.with(
            files.with(FieldMapFile.NAME, ""),
            export,
            (options, spare) -> Pipeline.draftFieldMap(options));
    FieldMapCells drafted = new FieldMapCells(FieldMapFile.write(draft));
    FieldMap before = check.fieldMap(files);
    FieldMapCells map = new FieldMapCells(files.text(FieldMapFile.NAME));
    List<String> redrafted = new ArrayList<>();

    renamed.forEach(
        (gone, heir) -> {
          if (map.fields().contains(gone)) {
            // The heir may code its answers otherwise, so the gate reads them by their labels.
            Map<String, String> row = map.row(gone);
            if (!change.hasSameChoices(gone, heir)) {
              row.remove("choices");
            }
            map.put(heir, row);
          }
        });
    for (LostRule rule : lostRules) {
      String heir = renamed.get(rule.field());
      if (heir != null && !map.fields().contains(rule.field()) && !rule.targets().isEmpty()) {
        // The gate knew the old field by its wording, which the heir may not have.
        map.put(heir, Map.of("target", rule.targets()));
      }
    }
    change.goneLabels().keySet().forEach(map::remove);
    for (String name : change.withOtherChoices()) {
      Map<String, String> switchedOff = map.row(name);
      if (switchedOff.remove(ProjectFiles.FORMER_CHOICES) != null) {
        map.put(name, switchedOff);
      }
      FieldMapping row = before.rowOf(name);
      if (row != null && !row.choices().isEmpty()) {
        Map<String, String> terms = new LinkedHashMap<>(row.choices());
        terms.keySet().removeAll(change.lostCodes(name));
        boolean relabelled = terms.keySet().removeAll(change.relabelledCodes(name));
        Map<String, String> cells = new HashMap<>(map.row(name));
        cells.put("choices", FieldMapFile.spelling(terms));
        boolean anew = relabelled && !isRule(row);
        map.put(name, anew ? drafted.row(name) : cells);
        if (anew) {
          redrafted.add(name);
        }
      }
    }

    ProjectFiles merged = merge(files.with(FieldMapFile.NAME, map.text()), draft, map.fields());
    merged = redraftMistakes(merged, before, drafted, redrafted);
    if (!redrafted.isEmpty()) {
      news.add(
          "These rows of the map did not fit any more, and were proposed anew: "
              + Names.someOf(redrafted, MOST_NAMED)
              + ".");
    }
    return merged;
  }

  /** A field that its map left without a row stays so. */
  private ProjectFiles merge(ProjectFiles files, FieldMap draft, Set<String> present)
      throws IOException {
    Set<String> added = change.addedLabels().keySet();
    FieldMap wanted =
        new FieldMap(
            draft.file(),
            draft.rows().stream()
                .filter(row -> added.contains(row.field()) || present.contains(row.field()))
                .toList());
    return workbench.with(
        files,
        null,
        (options, spare) -> {
          FieldMapUpdate update =
              new FieldMapUpdate(ProjectCheck.fileOf(options, FieldMapFile.NAME));
          update.merge(wanted);
          return update.isChanged() ? files.with(FieldMapFile.NAME, update.text()) : files;
        });
  }

  /** A rule is never replaced: its mistake stops conversions until a person has mended it. */
  private ProjectFiles redraftMistakes(
      ProjectFiles files, FieldMap before, FieldMapCells drafted, List<String> redrafted)
      throws IOException {
    FieldMapCells map = new FieldMapCells(files.text(FieldMapFile.NAME));
    List<String> mistakes = check.mistakes(files);
    if (mistakes.isEmpty()) {
      return files;
    }
    for (String mistake : mistakes) {
      Matcher place = ROW_MISTAKE.matcher(mistake);
      String name = place.matches() ? map.fieldOn(Integer.parseInt(place.group(1))) : "";
      FieldMapping row = before.rowOf(name);
      if (row != null
          && !isRule(row)
          && drafted.fields().contains(name)
          && !redrafted.contains(name)) {
        map.put(name, drafted.row(name));
        redrafted.add(name);
      }
    }
    ProjectFiles mended = files.with(FieldMapFile.NAME, map.text());
    check.mistakes(mended).forEach(mistake -> news.add("Mend this before converting: " + mistake));
    return mended;
  }

  private static boolean isRule(FieldMapping row) {
    return row.targets().stream().anyMatch(target -> target.isConsent() || target.keepsBack());
  }
}

package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.DictionaryFit;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectDictionaries;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.setup.UploadReview.LostRule;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Holds an upload against a project, and changes neither. */
@Component
final class UploadReviewer {
  private static final int MOST_NAMED = 8;

  private final ProjectStore projects;
  private final ProjectDictionaries dictionaries;
  private final ProjectUploads uploads;
  private final ProjectCheck check;
  private final Workbench workbench;

  UploadReviewer(
      ProjectStore projects,
      ProjectDictionaries dictionaries,
      ProjectUploads uploads,
      ProjectCheck check,
      Workbench workbench) {
    this.projects = projects;
    this.dictionaries = dictionaries;
    this.uploads = uploads;
    this.check = check;
    this.workbench = workbench;
  }

  /** Reviews an upload against one version of the project. */
  UploadReview review(Project project, int version, Task upload) throws IOException {
    ProjectFiles files = projects.files(project, version);
    ProjectDefinition own = dictionaries.of(project, projects.version(project, version));
    InputInventory inventory = uploads.inventory(upload, files.tables());
    ProjectDefinition redcap = inventory.redcap();
    if (!inventory.hasData() && inventory.descriptions().isEmpty()) {
      throw nothingKnown(inventory);
    }
    List<SettingsFile> otherSettings =
        inventory.settings().stream()
            .filter(file -> !file.mistake().isEmpty() || !files.with(file.texts()).equals(files))
            // Settings that are sent without records are meant to be taken.
            .filter(
                file -> !inventory.hasData() || !project.decidedFiles().contains(checksum(file)))
            .toList();

    List<String> doubts = new ArrayList<>(misfits(project, inventory, own));
    List<LostRule> lostRules = new ArrayList<>();
    DictionaryChange change = null;
    if (redcap.hasDictionary()
        && !Objects.equals(
            redcap.texts().get(ProjectFiles.DICTIONARY),
            own.texts().get(ProjectFiles.DICTIONARY))) {
      change = new DictionaryChange(own, redcap);
      Study study = check.study(files);
      FieldMap rules = rules(files, change);
      change
          .goneLabels()
          .forEach(
              (name, label) -> {
                FieldMapping row = rules.rowOf(name);
                String targets = row == null ? "" : StringUtils.join(row.targets(), "; ");
                if (readsConsent(name, row, study)) {
                  lostRules.add(new LostRule(name, label, false, targets));
                } else if (withholds(name, row, study) || own.flagged().contains(name)) {
                  lostRules.add(new LostRule(name, label, true, targets));
                }
              });
      doubts.addAll(weakenings(change, rules, study));
    }
    List<String> gaps = new ArrayList<>();
    if (own.hasDictionary() && change == null && doubts.isEmpty() && redcap.records().present()) {
      gaps.addAll(ColumnGaps.of(workbench, files, ProjectUploads.exportOf(upload, inventory)));
      if (project.decidedFiles().contains(checksumOfGaps(gaps, redcap))) {
        gaps.clear();
      }
    }
    return new UploadReview(
        project, files, own, upload, inventory, change, doubts, gaps, lostRules, otherSettings);
  }

  /** The checksums of what a person decides on by taking an upload. */
  static List<String> checksums(InputInventory inventory) {
    List<String> sums = new ArrayList<>();
    inventory.settings().forEach(file -> sums.add(checksum(file)));
    if (inventory.redcap().lacksDictionary()) {
      sums.add(checksumOfColumns(inventory.redcap()));
    }
    return sums;
  }

  /** The same for an upload to a project that exists. */
  static List<String> checksums(UploadReview review) {
    List<String> sums = checksums(review.inventory());
    if (!review.gaps().isEmpty()) {
      sums.add(checksumOfGaps(review.gaps(), review.inventory().redcap()));
    }
    return sums;
  }

  static String checksumOfGaps(List<String> gaps, ProjectDefinition redcap) {
    return DigestUtils.sha256Hex(gaps + checksumOfColumns(redcap));
  }

  private static String checksumOfColumns(ProjectDefinition redcap) {
    return DigestUtils.sha256Hex(new TreeSet<>(redcap.records().columns()).toString());
  }

  private static String checksum(SettingsFile file) {
    return DigestUtils.sha256Hex(file.role() + new TreeMap<>(file.texts()) + file.mistake());
  }

  static BridgeException nothingKnown(InputInventory inventory) {
    return new BridgeException(
        "unreadable-input",
        Names.someOf(List.copyOf(inventory.kinds().keySet()), MOST_NAMED)
            + ": this is neither data nor a project's dictionary, study file, field map or table.");
  }

  /** The signs that an upload is another study's. */
  private static List<String> misfits(
      Project project, InputInventory inventory, ProjectDefinition own) {
    ProjectDefinition redcap = inventory.redcap();
    List<String> signs = new ArrayList<>();
    DictionaryFit fit = DictionaryFit.of(redcap, own);
    if (!own.hasDictionary()) {
      if (redcap.hasDictionary()) {
        signs.add("The project has no dictionary of its own, and would take this one.");
      } else if (redcap.lacksDictionary()
          && !project.decidedFiles().contains(checksumOfColumns(redcap))) {
        signs.add(
            "No dictionary describes %d of the %d fields of these records, so identifiers among them may go unnoticed."
                .formatted(redcap.records().undescribed(), redcap.records().columns().size()));
      }
    } else if (fit.isPoor()) {
      signs.add(
          "This looks like another study's: its %s and the project's dictionary share only %d of %d fields."
              .formatted(
                  redcap.hasDictionary() ? "dictionary" : "records", fit.shared(), fit.total()));
    } else if (redcap.hasDictionary() && !redcap.idField().equals(own.idField())) {
      signs.add(
          "This may be another study's: its record id is %s, and the project's is %s."
              .formatted(redcap.idField(), own.idField()));
    } else if (inventory.hasOtherData() && !redcap.records().present()) {
      signs.add("This may be another study's: it is no REDCap export, as the project's were.");
    } else if (redcap.hasDictionary() && DictionaryFit.ofRecords(redcap, redcap).isPoor()) {
      signs.add(
          "These records may be another study's: their dictionary lacks many of their fields.");
    }
    return signs;
  }

  /** The project's map, and for the fields without a row what the gate makes of them by itself. */
  private FieldMap rules(ProjectFiles files, DictionaryChange change) throws IOException {
    FieldMap map = check.fieldMap(files);
    List<FieldMapping> rows = new ArrayList<>(map.rows());
    if (change.gone().stream().anyMatch(name -> map.rowOf(name) == null)) {
      rows.addAll(
          workbench
              .with(
                  files.with(FieldMapFile.NAME, ""),
                  null,
                  (options, spare) -> Pipeline.draftFieldMap(options))
              .rows());
    }
    return new FieldMap(FieldMapFile.NAME, rows);
  }

  private static List<String> weakenings(DictionaryChange change, FieldMap rules, Study study) {
    List<String> doubts = new ArrayList<>();
    for (String name : change.withOtherChoices()) {
      FieldMapping row = rules.rowOf(name);
      List<String> relabelled = change.relabelledCodes(name);
      if (readsConsent(name, row, study)) {
        doubts.add(name + " records consent, and its choices have changed. Check it afterwards.");
      } else if (row != null && relabelled.stream().anyMatch(row.choices()::containsKey)) {
        doubts.add(
            "In %s, the codes %s have other labels. Its row of the map will be proposed anew."
                .formatted(name, Names.someOf(relabelled, MOST_NAMED)));
      }
    }
    return doubts;
  }

  private static boolean readsConsent(String name, @Nullable FieldMapping row, Study study) {
    return !study.consentFields().getOrDefault(name, "ignore").equals("ignore")
        || (row != null && row.targets().stream().anyMatch(FieldTarget::isConsent));
  }

  private static boolean withholds(String name, @Nullable FieldMapping row, Study study) {
    return study.identifiers().contains(name)
        || (row != null && row.targets().stream().anyMatch(FieldTarget::keepsBack));
  }
}

package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.security.Principal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.app.service.convert.ProjectIntake;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.ProjectStore;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.UploadReview.Decisions;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.study.StudyFile;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/**
 * Makes a project, or a new version of one, from an upload. Only the dictionary, REDCap's setup and
 * the settings that its user chose are taken. The records stay in the upload.
 */
@Component
final class ProjectImport implements ProjectIntake {
  static final String DICTIONARY_NEEDED = "dictionary-needed";
  private static final String TAKEN = " was taken as the project's ";

  /**
   * A project after an upload.
   *
   * @param news what its user should know of the upload, a sentence each
   */
  record Outcome(Project project, List<String> news) {}

  /**
   * What an upload would make of its project. Nothing of it is saved yet.
   *
   * @param summary for the history
   */
  record Plan(
      UploadReview review,
      ProjectFiles files,
      String summary,
      List<String> news,
      Releases releases) {}

  private final ProjectStore projects;
  private final ProjectUploads uploads;
  private final UploadReviewer reviewer;
  private final ProjectCheck check;
  private final Workbench workbench;
  private final ReleaseCheck releases;

  ProjectImport(
      ProjectStore projects,
      ProjectUploads uploads,
      UploadReviewer reviewer,
      ProjectCheck check,
      Workbench workbench,
      ReleaseCheck releases) {
    this.releases = releases;
    this.projects = projects;
    this.uploads = uploads;
    this.reviewer = reviewer;
    this.check = check;
    this.workbench = workbench;
  }

  /** Makes a project, and makes the upload its export. */
  Outcome create(Principal user, String name, Task upload, Predicate<SettingsFile> wanted)
      throws IOException {
    InputInventory inventory = uploads.inventory(upload, Set.of());
    ProjectDefinition redcap = inventory.redcap();
    if (redcap.needsDictionary()) {
      throw needsDictionary();
    }
    if (!inventory.hasData() && inventory.descriptions().isEmpty()) {
      throw UploadReviewer.nothingKnown(inventory);
    }
    List<String> news = new ArrayList<>();
    Map<String, String> taken = take(inventory.settings(), wanted, news);
    ProjectFiles files = ProjectFiles.NONE.with(redcap.texts()).with(taken);
    if (!taken.isEmpty()) {
      refuseMistakes(ProjectFiles.NONE, files, redcap.idField(), news);
    }
    // A study file without an export is a project that is uploaded again, and stays as it is.
    if (inventory.hasData() || !taken.containsKey(StudyFile.NAME)) {
      files = withDefault(withDefault(files, "qualifiers", "clinical"), "freeText", "core-only");
    }
    Task export = inventory.hasData() ? ProjectUploads.exportOf(upload, inventory) : null;
    if (redcap.hasDictionary() && !taken.containsKey(FieldMapFile.NAME)) {
      FieldMap draft =
          workbench.with(files, export, (options, spare) -> Pipeline.draftFieldMap(options));
      files = files.with(FieldMapFile.NAME, FieldMapFile.write(draft));
    }
    Project project = projects.create(user, name, files);
    List<String> decided = UploadReviewer.checksums(inventory);
    if (export != null && redcap.hasDictionary()) {
      // These columns came with this very dictionary, so asking for a newer one would not help.
      decided.add(UploadReviewer.checksumOfGaps(ColumnGaps.of(workbench, files, export), redcap));
    }
    projects.rememberDecided(user, project.id(), decided);
    uploads.assign(upload, inventory, project);
    return new Outcome(project, news);
  }

  /** The mistakes name a project's own files, so the news must say which upload became which. */
  private void refuseMistakes(
      ProjectFiles before, ProjectFiles after, String idField, List<String> news)
      throws IOException {
    try {
      check.refuseNewMistakes(before, after, idField);
    } catch (BridgeException e) {
      List<String> lines = new ArrayList<>(news);
      lines.removeIf(line -> !line.contains(TAKEN));
      lines.add("Nothing was saved. Mend these mistakes, or leave the file out:");
      lines.add(String.valueOf(e.getMessage()));
      throw new BridgeException(e.code(), String.join("\n", lines), e);
    }
  }

  private static ProjectFiles withDefault(ProjectFiles files, String key, String value) {
    StudyYaml study = StudyYaml.of(files);
    return study.get(key) == null ? study.with(key, value).in(files) : files;
  }

  /** Works out what a reviewed upload makes of the version that it was held against. */
  Plan plan(Principal user, UploadReview review, Decisions decisions) throws IOException {
    if (review.needsDictionary()) {
      throw needsDictionary();
    }
    InputInventory inventory = review.inventory();
    List<String> news = new ArrayList<>();
    Map<String, String> taken =
        take(review.otherSettings(), file -> decisions.taken().contains(file.name()), news);
    ProjectFiles files = baseOf(review).with(taken).withoutUnnamedTables();

    DictionaryChange change = review.change();
    List<String> summary = new ArrayList<>();
    if (change != null) {
      news.add("The dictionary has changed.");
      news.addAll(change.sentences());
      summary.add("Took a changed dictionary. " + String.join(" ", change.sentences()));
      SettingsMigration migration =
          new SettingsMigration(
              workbench, check, change, review.lostRules(), decisions.renamed(), news);
      if (!taken.containsKey(StudyFile.NAME)) {
        files = migration.withStudy(files);
      }
      if (!taken.containsKey(FieldMapFile.NAME)) {
        Task export = ProjectUploads.exportOf(review.upload(), inventory);
        files = migration.withMap(files, inventory.hasData() ? export : null);
      }
    } else if (!baseOf(review).equals(review.files())) {
      summary.add("Took REDCap's setup of events, forms and codes.");
      news.add(
          "REDCap's setup of events, forms or codes has changed, and the project has taken it.");
    }
    if (!taken.isEmpty()) {
      ProjectDefinition redcap = inventory.redcap();
      String idField = (redcap.hasDictionary() ? redcap : review.dictionary()).idField();
      refuseMistakes(review.files(), files, idField, news);
      summary.add(
          0, "Uploaded " + String.join(", ", new ProjectFiles(taken).texts().keySet()) + ".");
    }
    Task export =
        inventory.hasData()
            ? ProjectUploads.exportOf(review.upload(), inventory)
            : uploads.newest(user, review.project().id());
    Releases released = releases.between(review.files(), files, export, decisions.renamed());
    news.addAll(released.sentences());
    return new Plan(review, files, released.after(String.join(" ", summary)), news, released);
  }

  /**
   * Saves a plan whose releases its user has agreed to, and makes the upload the project's export.
   */
  Outcome apply(Principal user, Plan plan) throws IOException {
    UploadReview review = plan.review();
    Project project =
        plan.files().equals(review.files())
            ? review.project()
            : projects.replace(user, review.project(), plan.summary(), plan.files());
    projects.rememberDecided(user, project.id(), UploadReviewer.checksums(review));
    uploads.assign(review.upload(), review.inventory(), project);
    return new Outcome(project, plan.news());
  }

  /** A whole project, such as a download, also takes away the setup that it lacks. */
  private static ProjectFiles baseOf(UploadReview review) {
    InputInventory inventory = review.inventory();
    List<String> roles = inventory.settings().stream().map(SettingsFile::role).toList();
    ProjectFiles base = review.files();
    if (!inventory.hasData()
        && inventory.redcap().hasDictionary()
        && roles.containsAll(List.of(StudyFile.NAME, FieldMapFile.NAME))) {
      for (String name : ProjectDefinition.FILES) {
        base = base.with(name, "");
      }
    }
    return base.with(inventory.redcap().texts());
  }

  /** The texts of the settings that are wanted. The news say what became of each file. */
  private static Map<String, String> take(
      List<SettingsFile> settings, Predicate<SettingsFile> wanted, List<String> news) {
    Map<String, String> texts = new HashMap<>();
    Map<String, SettingsFile> byRole = new HashMap<>();
    for (SettingsFile file : settings) {
      if (!wanted.test(file)) {
        news.add(file.name() + " was left out. It looks like a " + file.description() + ".");
        continue;
      }
      if (!file.mistake().isEmpty()) {
        throw new BridgeException("invalid-setting", file.mistake());
      }
      SettingsFile first = byRole.putIfAbsent(file.role(), file);
      if (first != null && !first.texts().equals(file.texts())) {
        throw new BridgeException(
            "bad-request",
            "Both %s and %s would be the project's %s. Leave one out."
                .formatted(first.name(), file.name(), file.description()));
      }
      texts.putAll(file.texts());
      news.add(
          ("%s" + TAKEN + "%s%s.")
              .formatted(
                  file.name(),
                  file.description(),
                  file.name().equals(file.role()) ? "" : ", " + file.role()));
    }
    return texts;
  }

  private static BridgeException needsDictionary() {
    return new BridgeException(
        DICTIONARY_NEEDED,
        "These records need their data dictionary. In REDCap, open Project Setup, then Data Dictionary, download the current one, and add it.");
  }

  @Override
  public int admit(Principal user, Project project, @Nullable Integer version, Task upload)
      throws IOException {
    int number = version == null ? project.current().number() : version;
    UploadReview review = reviewer.review(project, number, upload);
    if (review.needsDictionary()) {
      throw needsDictionary();
    }
    if (!review.inventory().hasData()) {
      throw new BridgeException("no-data", "The files hold no records. Send the export too.");
    }
    List<String> reasons = new ArrayList<>(review.warnings());
    review
        .otherSettings()
        .forEach(
            file ->
                reasons.add(
                    "%s differs from the project's %s."
                        .formatted(file.name(), file.description())));
    if (version != null && !review.withDefinition().equals(review.files())) {
      reasons.add("The dictionary or setup differs from that of version " + version + ".");
    }
    Plan plan = reasons.isEmpty() ? plan(user, review, Decisions.NONE) : null;
    if (plan != null) {
      reasons.addAll(plan.releases().sentences());
    }
    if (plan == null || !reasons.isEmpty()) {
      throw new Refusal(
          HttpStatus.CONFLICT,
          "project-mismatch",
          String.join(" ", reasons)
              + " Send only what fits the project, or first put the files to /api/projects/%s/files."
                  .formatted(project.id()));
    }
    Project applied = apply(user, plan).project();
    return version == null ? applied.current().number() : version;
  }
}

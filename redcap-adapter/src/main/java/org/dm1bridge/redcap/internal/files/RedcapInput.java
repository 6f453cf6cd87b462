package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.ProjectExcerpt;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.fieldmap.ProjectSurvey;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportRow;
import org.dm1bridge.redcap.internal.tohub.RedcapSource;
import org.jspecify.annotations.Nullable;

/** REDCap's files as input. */
public final class RedcapInput implements InputFormat {
  private @Nullable ProjectFiles claimedProject;

  @Override
  public String description() {
    return "REDCap exports (CSV, xlsx, JSON, project XML or RareLink's LinkML) with their data dictionary";
  }

  @Override
  public int rank() {
    return 90;
  }

  @Override
  public List<InputFile> claim(List<InputFile> files, Run run) throws IOException {
    List<InputFile> claimed = new ArrayList<>();
    for (SniffedFile sniffed : project(files, run).recognised()) {
      RedcapFileKind kind = Objects.requireNonNull(sniffed.kind());
      sniffed.file().recognisedAs(kind.description());
      claimed.add(sniffed.file());
    }
    return claimed;
  }

  /** An instance serves one run, so the dictionary that recognised the files also reads them. */
  private ProjectFiles project(List<InputFile> files, Run run) throws IOException {
    if (claimedProject == null) {
      claimedProject = new ProjectFiles(files, run);
    }
    return claimedProject;
  }

  @Override
  public ProjectDefinition definition(List<InputFile> files, Run run) throws IOException {
    return new DefinitionReader(project(files, run)).read(files);
  }

  @Override
  public boolean hasDictionary() {
    return claimedProject != null && claimedProject.dictionary() != null;
  }

  @Override
  public FieldMap draftFieldMap(List<InputFile> files, Run run) throws IOException {
    try (RedcapSource source = readAll(files, run, plain -> {})) {
      return source.draftFieldMap();
    }
  }

  @Override
  public ProjectSurvey survey(
      List<InputFile> files, Run run, @Nullable BiPredicate<SubjectRecord, Boolean> gate)
      throws IOException {
    try (RedcapSource source = readAll(files, run, RedcapSource::sampleValues)) {
      return source.survey(project(files, run).setup(), gate);
    }
  }

  @Override
  public ProjectExcerpt excerpt(List<InputFile> files, Run run) throws IOException {
    try (RedcapSource source = readAll(files, run, RedcapSource::keepExcerpt)) {
      return source.excerpt(project(files, run).setup());
    }
  }

  @Override
  public Source open(List<InputFile> files, Run run) throws IOException {
    RedcapSource source = readAll(files, run, plain -> {});
    try {
      if (source.seal().count() == 0) {
        run.report(
            Finding.warning(
                "no-records",
                "The REDCap input has no records. If it should have, export the data again, and put it beside the dictionary."));
      }
      return source;
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** A source with every row of the exports, which is not yet sealed. */
  private RedcapSource readAll(List<InputFile> files, Run run, Consumer<RedcapSource> prepare)
      throws IOException {
    ProjectFiles project = project(files, run);

    List<ExportFile> exports = new ArrayList<>();
    for (SniffedFile sniffed : project.exports()) {
      exports.add(new ExportFile(sniffed, project, run));
    }
    if (exports.isEmpty() && project.dictionary() == null) {
      throw files
          .get(0)
          .unreadable(
              "this describes a REDCap project, but holds no records. Name the folder that has the export too.");
    }
    String idColumn =
        exports.isEmpty() ? project.described().idField().name() : exports.get(0).idColumn();
    RedcapSource source = new RedcapSource(project.dictionary(), idColumn, project.tables(), run);
    source.describe(project.described(), project.setup().titles);
    try {
      prepare.accept(source);
      for (ExportFile export : exports) {
        read(export, project, source, run);
      }

      if (project.dictionary() == null) {
        source.layout(project.setup().layout());
      }
      return source;
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  private static void read(ExportFile export, ProjectFiles project, RedcapSource source, Run run)
      throws IOException {
    RowNormaliser normaliser = new RowNormaliser(export, project, run);
    Set<String> columns = new HashSet<>();
    export.read(
        names -> {
          source.addColumns(
              names.stream().filter(name -> normaliser.checkbox(name) == null).toList());
          columns.addAll(names);
        },
        asWritten -> {
          ExportRow row = normaliser.of(asWritten);
          row.cells().forEach(cell -> columns.add(cell.column()));
          try {
            source.add(row);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    columns.removeIf(name -> name.equals(export.idColumn()) || name.startsWith("redcap_"));
    boolean noneKnown = columns.stream().noneMatch(name -> project.column(name) != null);
    if (noneKnown && project.dictionary() == null) {
      throw export.needsDictionary();
    }
    if (noneKnown && !columns.isEmpty()) {
      throw export
          .file()
          .unreadable(
              "none of its fields is in the dictionary, which must be another project's. "
                  + DictionaryFile.HOW_TO_GET);
    }
  }
}

package org.dm1bridge.core.engine;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import org.dm1bridge.core.internal.input.InputExpander;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.StudyFile;

/**
 * What some files hold, sorted into data and what describes it. Unlike a conversion, it refuses
 * neither a file of no known kind nor settings with mistakes, so that a person can still add to the
 * files or leave some out.
 *
 * @param kinds what each file was recognised as, by its name
 * @param hasOtherData whether there is data that is not REDCap's
 */
public record InputInventory(
    Map<String, String> kinds,
    ProjectDefinition redcap,
    List<SettingsFile> settings,
    boolean hasOtherData) {
  /** The kind of a file that looks like data, but that no format knows. */
  public static final String UNKNOWN = "not recognised";

  /**
   * A study file with the tables that it names, a field map, or a table alone.
   *
   * @param name what the inputs call it
   * @param role the name under which a project keeps it, such as study.yaml
   * @param texts its text and its tables' texts, by the names under which a project keeps them
   * @param sources the names of the inputs that the texts come from
   * @param mistake why it cannot be used, or ""
   */
  public record SettingsFile(
      String name, String role, Map<String, String> texts, Set<String> sources, String mistake) {
    /** What it is, in a word or two. */
    public String description() {
      return switch (role) {
        case StudyFile.NAME -> "study file";
        case FieldMapFile.NAME -> "field map";
        default -> "coding table";
      };
    }
  }

  /**
   * Looks at the first lines of the files that the options name.
   *
   * @param knownTables the names of tables that are at hand already. A study file may name them,
   *     and an input of such a name is that table.
   * @param mostCharacters the limit for the text of a settings file
   */
  public static InputInventory of(Options options, Set<String> knownTables, int mostCharacters) {
    try (Run run = new Run(options)) {
      List<Path> paths = options.inputs().stream().map(Path::of).toList();
      List<InputFile> files = InputExpander.expand(paths, run.encoding(), run.scratch()).files();
      List<InputFile> unclaimed = new ArrayList<>(files);
      List<SettingsFile> settings =
          new SettingsReader(files, knownTables, mostCharacters).claim(unclaimed);

      ProjectDefinition redcap = ProjectDefinition.NONE;
      boolean hasOtherData = false;
      for (InputFormat format : formats()) {
        List<InputFile> offered = List.copyOf(unclaimed);
        if (!offered.isEmpty()) {
          List<InputFile> own = format.claim(offered, run);
          ProjectDefinition definition = format.definition(offered, run);
          redcap = definition == null ? redcap : definition;
          hasOtherData |= definition == null && !own.isEmpty();
          unclaimed.removeAll(own);
        }
      }
      Map<String, String> kinds = new LinkedHashMap<>();
      for (InputFile file : files) {
        String otherwise = RecognisedInputs.looksLikeData(file) ? UNKNOWN : "not data, passed over";
        kinds.put(file.name(), file.kind().isEmpty() ? otherwise : file.kind());
      }
      return new InputInventory(kinds, redcap, settings, hasOtherData);
    } catch (IOException | UncheckedIOException e) {
      throw Pipeline.failure(e);
    }
  }

  private static List<InputFormat> formats() {
    return ServiceLoader.load(InputFormat.class, InputFormat.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparingInt(InputFormat::rank))
        .toList();
  }

  /** Whether any file holds subjects' data, or a protocol. */
  public boolean hasData() {
    return hasOtherData || redcap.records().present();
  }

  /** The names of the files that only describe the data. */
  public Set<String> descriptions() {
    Set<String> names = new TreeSet<>(redcap.sources());
    settings.forEach(file -> names.addAll(file.sources()));
    return names;
  }
}

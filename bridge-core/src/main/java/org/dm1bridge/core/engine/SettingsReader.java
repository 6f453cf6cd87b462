package org.dm1bridge.core.engine;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.Strings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory.SettingsFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.study.StudyTables;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;

/**
 * Reads the study files, their tables and the field maps among some inputs as texts. A study file's
 * tables are looked up among the inputs by name, and never on the disk.
 */
final class SettingsReader {
  private static final Pattern NOT_IN_NAME = Pattern.compile("[^a-z0-9]+");

  private final Map<String, InputFile> files = new HashMap<>();
  private final Set<String> knownTables;
  private final int mostCharacters;

  SettingsReader(List<InputFile> inputs, Set<String> knownTables, int mostCharacters) {
    this.knownTables = knownTables;
    this.mostCharacters = mostCharacters;
    // A conversion reads the first sheet of a workbook that a study file names.
    inputs.forEach(file -> files.putIfAbsent(workbookOf(file), file));
  }

  private static String workbookOf(InputFile file) {
    return Strings.CS.removeEnd(file.name(), "[" + file.sheet() + "]");
  }

  /** Takes the settings out of the files. */
  List<SettingsFile> claim(List<InputFile> unclaimed) throws IOException {
    List<SettingsFile> settings = new ArrayList<>();
    for (InputFile file : unclaimed) {
      if (StudyFile.isNamed(file)) {
        file.recognisedAs("study settings");
        settings.add(study(file));
      }
    }
    for (InputFile file : unclaimed) {
      String name = file.name().substring(file.name().lastIndexOf('/') + 1);
      if (file.kind().isEmpty() && knownTables.contains(name)) {
        file.recognisedAs("coding table");
        settings.add(alone(file, name));
      } else if (file.kind().isEmpty() && FieldMapFiles.isFieldMap(file)) {
        file.recognisedAs("field map");
        settings.add(alone(file, FieldMapFile.NAME));
      }
    }
    unclaimed.removeIf(file -> !file.kind().isEmpty());
    return settings;
  }

  private SettingsFile alone(InputFile file, String role) throws IOException {
    Set<String> sources = Set.of(file.name());
    try {
      return new SettingsFile(file.name(), role, Map.of(role, textOf(file)), sources, "");
    } catch (BridgeException e) {
      return new SettingsFile(file.name(), role, Map.of(), sources, String.valueOf(e.getMessage()));
    }
  }

  private SettingsFile study(InputFile file) throws IOException {
    Set<String> sources = new TreeSet<>(Set.of(file.name()));
    Map<String, String> texts = new TreeMap<>();
    List<String> mistakes = new ArrayList<>();
    try {
      StudyTables tables = new StudyTables(file.name(), textOf(file));
      String folder = file.name().substring(0, file.name().lastIndexOf('/') + 1);
      Map<String, String> keptAs = new HashMap<>();
      for (String name : tables.names()) {
        InputFile table = files.get(folder + Strings.CS.removeStart(name, "./"));
        if (table != null && !StudyFile.isNamed(table)) {
          table.recognisedAs("a table that " + file.name() + " names");
          sources.add(table.name());
          String plain = plainName(name, texts.keySet());
          keptAs.put(name, plain);
          texts.put(plain, textOf(table));
        } else if (!knownTables.contains(name)) {
          mistakes.add(
              "%s names \"%s\", which did not come with it. A project's study file can name no path or URL, but only files that are uploaded with it."
                  .formatted(file.name(), name));
        }
      }
      texts.put(StudyFile.NAME, tables.renamed(keptAs));
    } catch (BridgeException e) {
      mistakes.add(String.valueOf(e.getMessage()));
    }
    return new SettingsFile(
        file.name(), StudyFile.NAME, texts, sources, String.join("\n", mistakes));
  }

  /** A name that is safe in any folder and zip, and that no other file of a project has. */
  private static String plainName(String path, Set<String> taken) {
    String name =
        Strings.CS.removeEnd(
            path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT), ".gz");
    String ending = name.endsWith(".obo") ? ".obo" : name.endsWith(".json") ? ".json" : ".csv";
    String stem =
        StringUtils.strip(
            NOT_IN_NAME.matcher(StringUtils.substringBeforeLast(name, ".")).replaceAll("-"), "-");
    stem = StringUtils.defaultIfEmpty(StringUtils.left(stem, 60), "table");
    String plain = stem + ending;
    for (int number = 2;
        taken.contains(plain)
            || plain.equals(FieldMapFile.NAME)
            || ProjectDefinition.FILES.contains(plain);
        number++) {
      plain = stem + "-" + number + ending;
    }
    return plain;
  }

  private String textOf(InputFile file) throws IOException {
    StringBuilder text = new StringBuilder();
    if (file.head().startsWith("PK\3\4")) {
      try (CsvWriter csv = new CsvWriter(text);
          TableReader table = TableReader.open(file)) {
        csv.row(table.header());
        for (TableRow row : Tables.read(file)) {
          csv.row(row.cells());
          checkSize(file, text);
        }
      }
      return text.toString();
    }
    try (Reader in = file.reader()) {
      char[] buffer = new char[8192];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        checkSize(file, text.append(buffer, 0, count));
      }
    }
    return text.toString();
  }

  private void checkSize(InputFile file, StringBuilder text) {
    if (text.length() > mostCharacters) {
      throw file.tooLarge(
          "a project's files can hold "
              + InputLimits.spelt(mostCharacters)
              + " characters in all. Keep only the rows that the study needs.");
    }
  }
}

package org.dm1bridge.core.spi.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.jspecify.annotations.Nullable;

/**
 * The built-in mapping files, with a study's own laid over them. Names are relative, as in {@code
 * redcap/x.csv}.
 */
public final class MappingFiles {
  private static final String ANCHOR = "terminology/systems.csv";
  private static final List<String> FOLDERS =
      List.of("redcap", "cdisc", "fhir", "profiles", "protocol", "terminology");
  private static final Map<String, List<TableRow>> BUILT_IN_ROWS = new ConcurrentHashMap<>();

  private final @Nullable Path overlay;

  /** The built-in files alone, or with the files of this folder over them. */
  public MappingFiles(@Nullable Path overlay) {
    this.overlay = overlay;
    if (overlay != null) {
      checkLayout(overlay);
    }
  }

  private static void checkLayout(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw misplaced(folder, ": there is no such folder of mapping tables.");
    }
    for (String name : namesIn(folder, "")) {
      if (name.endsWith(".csv")) {
        String folders = String.join(", ", FOLDERS);
        throw misplaced(
            folder.resolve(name),
            " would not be used. Move it into one of the folders " + folders + ".");
      }
    }
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.filter(Files::isDirectory).toList()) {
        String name = String.valueOf(entry.getFileName());
        if (!isOverridable(name)
            && namesIn(folder, name).stream().anyMatch(file -> file.endsWith(".csv"))) {
          String hint = Names.didYouMean(name, FOLDERS);
          throw misplaced(entry, " is not a folder that mapping tables are read from." + hint);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static BridgeException misplaced(Path path, String fault) {
    return new BridgeException("mappings-folder", path + fault);
  }

  /** The folder of the study's own files, if it has one. */
  public @Nullable Path overlay() {
    return overlay;
  }

  /** The names of the files directly in a folder, such as {@code redcap}, sorted. */
  public List<String> list(String folder) {
    Set<String> names = new TreeSet<>(NaturalOrder::compare);
    names.addAll(namesIn(BuiltIn.ROOT, folder));
    if (overlay != null) {
      names.addAll(namesIn(overlay, folder));
    }
    return List.copyOf(names);
  }

  /** The names of the CSV files directly in a folder, sorted. */
  public List<String> tables(String folder) {
    return list(folder).stream().filter(name -> name.endsWith(".csv")).toList();
  }

  /** Each built-in folder is, a new target's too, but for the recipe of the sample registry. */
  private static boolean isOverridable(String folder) {
    return !folder.equals("sample") && !namesIn(BuiltIn.ROOT, folder).isEmpty();
  }

  private static List<String> namesIn(Path root, String folder) {
    if (!Files.isDirectory(root.resolve(folder))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(root.resolve(folder))) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> String.valueOf(file.getFileName()))
          .filter(name -> !name.startsWith(".") && !name.startsWith("~$"))
          .map(name -> folder.isEmpty() ? name : folder + "/" + name)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The study's file of this name, else the built-in one, else null. */
  public @Nullable InputFile find(String name) {
    InputFile own = fileIn(overlay, name);
    return own != null ? own : fileIn(BuiltIn.ROOT, name);
  }

  private static @Nullable InputFile fileIn(@Nullable Path root, String name) {
    return root != null && Files.isRegularFile(root.resolve(name))
        ? new InputFile(name, root.resolve(name), null)
        : null;
  }

  /**
   * The rows of a look-up table: the study's first, so that they win, and then the built-in ones.
   */
  public List<TableRow> rows(String name) {
    return Stream.concat(ownRows(name).stream(), builtInRows(name).stream()).toList();
  }

  /** The rows of the built-in file, which may not exist. */
  public List<TableRow> builtInRows(String name) {
    return BUILT_IN_ROWS.computeIfAbsent(name, key -> rowsOf(fileIn(BuiltIn.ROOT, key)));
  }

  /** The rows of the study's own file, which may not exist. */
  public List<TableRow> ownRows(String name) {
    return rowsOf(fileIn(overlay, name));
  }

  private static List<TableRow> rowsOf(@Nullable InputFile file) {
    return file == null ? List.of() : Tables.read(file);
  }

  private static final class BuiltIn {
    static final Path ROOT = locate();

    private static Path locate() {
      URL anchor =
          Objects.requireNonNull(
              MappingFiles.class.getResource("/org/dm1bridge/mappings/" + ANCHOR),
              "The mappings jar is not on the class path");
      try {
        Path file;
        if (anchor.openConnection() instanceof JarURLConnection jar) {
          // Open for the life of the process, like the jar itself.
          FileSystem entries = FileSystems.newFileSystem(Path.of(jar.getJarFileURL().toURI()));
          file = entries.getPath("/" + jar.getEntryName());
        } else {
          file = Path.of(anchor.toURI());
        }
        return file.resolve("../..").normalize();
      } catch (IOException | URISyntaxException e) {
        throw new IllegalStateException("The built-in mapping tables cannot be opened", e);
      }
    }
  }
}

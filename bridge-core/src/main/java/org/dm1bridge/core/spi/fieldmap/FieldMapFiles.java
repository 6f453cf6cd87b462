package org.dm1bridge.core.spi.fieldmap;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.core.spi.text.Plural;

/** A field map on its way into a run, and out of it again. */
public final class FieldMapFiles {
  private static final List<String> REQUIRED = List.of("field", "target");
  private static final Pattern TABLE =
      Pattern.compile("(?is).*\\.(csv|tsv|txt|xlsx)(\\.gz|\\[.*)?");

  private FieldMapFiles() {}

  /** Whether a header has the two columns that every field map has. */
  public static boolean isHeader(List<String> header) {
    return REQUIRED.stream().allMatch(name -> header.stream().anyMatch(name::equalsIgnoreCase));
  }

  /**
   * Whether a file among the inputs is a field map. An export may have fields called field and
   * target, so a map must start with field, and have either all its columns or no others.
   */
  public static boolean isFieldMap(InputFile file) throws IOException {
    if (!TABLE.matcher(file.name()).matches()) {
      return false;
    }
    List<String> header;
    try {
      // A copy, so that what was assumed in this look at the file is not reported.
      InputFile copy = new InputFile(file.name(), file.path(), file.encoding());
      String sheet = file.sheet();
      if (sheet == null
          && !copy.head().startsWith("PK")
          && !copy.head().toLowerCase(Locale.ROOT).contains("target")) {
        return false;
      }
      header =
          TableReader.headerOf(sheet == null ? copy : copy.onSheet(sheet)).stream()
              .map(name -> name.toLowerCase(Locale.ROOT))
              .toList();
    } catch (BridgeException malformed) {
      // The format that claims the file says what is wrong with it.
      return false;
    }
    boolean named = ("/" + file.name().toLowerCase(Locale.ROOT)).matches("(?s).*/fields\\.[^/]*");
    return isHeader(header)
        && (header.containsAll(FieldMapFile.HEADER)
            || header.stream()
                .allMatch(
                    name -> FieldMapFile.HEADER.contains(name) || name.equals(FieldMapFile.FIXED))
            || (named && header.get(0).equals("field")));
  }

  /**
   * Reads a field map. Its mistakes wait until it has been held against the dictionary too.
   *
   * @throws BridgeException if the file is no field map
   */
  public static FieldMap read(InputFile file) throws IOException {
    if (!Files.isRegularFile(file.path())) {
      throw new BridgeException(
          "unreadable-input",
          file.path()
              + ": there is no such file. Draft a field map with bridge map, or use --fields auto.");
    }
    if (!isHeader(TableReader.headerOf(file))) {
      throw file.unreadable(
          "this is not a field map, whose header is "
              + String.join(",", FieldMapFile.HEADER)
              + ". Draft one with bridge map.");
    }
    return FieldMapFile.read(file);
  }

  /**
   * The map as it travels with an output. People's notes could hold anything, so they stay behind.
   */
  public static String forOutput(FieldMap map) throws IOException {
    return isDraft(map) ? FieldMapFile.write(map) : withoutNotes(map);
  }

  /** All that a map says to a conversion, as CSV. */
  public static String withoutNotes(FieldMap map) throws IOException {
    return FieldMapFile.write(
        new FieldMap(map.file(), map.rows().stream().map(row -> row.withNote("")).toList()));
  }

  private static boolean isDraft(FieldMap map) {
    return map.rows().stream().allMatch(row -> row.line() == 0);
  }

  /** How many rows have a target on this basis. */
  public static long count(FieldMap map, Basis basis) {
    return map.rows().stream()
        .filter(row -> !row.targets().isEmpty() && row.basis() == basis)
        .count();
  }

  /**
   * The warning about a draft that is used as it is, or about a file with suggestions left in it.
   */
  public static Optional<Finding> unconfirmed(FieldMap map) {
    long suggested = count(map, Basis.SUGGESTED);
    long declared = count(map, Basis.DECLARED);
    if (suggested == 0 && (declared == 0 || !isDraft(map))) {
      return Optional.empty();
    }
    return Optional.of(
        Finding.warning(
            "field-map-unconfirmed",
            "The field map has %s: %d suggested, and %d declared by the dictionary. %s"
                .formatted(
                    Plural.counted(suggested + declared, "unconfirmed row"),
                    suggested,
                    declared,
                    isDraft(map)
                        ? "It is a draft that was made for this run, so check it."
                        : "Check and confirm each.")));
  }
}

package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableReader;
import org.dm1bridge.redcap.internal.odm.OdmMetadataReader;
import org.dm1bridge.redcap.internal.odm.XmlCursor;
import org.jspecify.annotations.Nullable;

/**
 * A file, with what its first lines show.
 *
 * @param header a table's header as it is spelt, or the names in the first row of JSON or XML
 * @param kind what it is by its own content, or null for rows that only a dictionary can place
 */
record SniffedFile(
    InputFile file, List<String> header, boolean isTable, @Nullable RedcapFileKind kind) {
  private static final Pattern NO_RECORDS = Pattern.compile("\\s++|\\s*+\\[\\s*+]\\s*+");
  private static final Pattern API_ERROR =
      Pattern.compile(
          "\\s*+(?:\\{\\s*+\"error\"\\s*+:|ERROR: |(?:<\\?[^>]*+>)?\\s*+<hash>\\s*+<error>)");
  private static final Pattern EXPORT_NAME = Pattern.compile("(?is).*\\.(csv|json)");

  static SniffedFile of(InputFile file) throws IOException {
    boolean namedAsExport = EXPORT_NAME.matcher(file.name()).matches();
    if (API_ERROR.matcher(file.head()).lookingAt() && (namedAsExport || XmlCursor.isXml(file))) {
      throw file.unreadable(
          "this is an error message from REDCap's API, not an export. Read it, mend the request, and export again.");
    }
    if (NO_RECORDS.matcher(file.head()).matches()
        && Files.size(file.path()) == file.head().length()) {
      return new SniffedFile(
          file, List.of(), false, namedAsExport ? RedcapFileKind.NO_RECORDS : null);
    }
    if (OdmMetadataReader.isProjectXml(file)) {
      return new SniffedFile(file, List.of(), false, RedcapFileKind.PROJECT_XML);
    }
    if (JsonCursor.isJson(file)) {
      return ofJson(file, namedAsExport);
    }
    boolean isTable = !XmlCursor.isXml(file);
    List<String> header =
        isTable ? TableReader.headerOf(file, RawNames::isSurelyHeader) : XmlRows.firstNames(file);
    return new SniffedFile(file, header, isTable, kindOf(header));
  }

  private static SniffedFile ofJson(InputFile file, boolean namedAsExport) throws IOException {
    Map<String, Boolean> keys;
    try {
      keys = JsonCursor.firstKeys(file);
    } catch (BridgeException malformed) {
      if (namedAsExport) {
        throw malformed;
      }
      keys = Map.of();
    }
    List<String> header = List.copyOf(keys.keySet());
    if (!keys.containsValue(true)) {
      return new SniffedFile(file, header, false, kindOf(header));
    }
    boolean linkml = keys.containsKey(LinkmlSlots.REPEATED) || keys.containsKey(RawNames.USUAL_ID);
    return new SniffedFile(
        file, linkml ? header : List.of(), false, linkml ? RedcapFileKind.LINKML : null);
  }

  private static @Nullable RedcapFileKind kindOf(List<String> header) {
    List<String> names = RawNames.of(header);
    if (DictionaryFile.isHeader(header)) {
      return RedcapFileKind.DICTIONARY;
    }
    return names.containsAll(List.of("record", "field_name", "value"))
        ? RedcapFileKind.EAV
        : RedcapFileKind.ofSetupFile(names);
  }

  SniffedFile as(@Nullable RedcapFileKind found) {
    return new SniffedFile(file, header, isTable, found);
  }
}

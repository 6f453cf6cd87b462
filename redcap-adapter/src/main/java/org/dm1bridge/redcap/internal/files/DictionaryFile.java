package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.redcap.internal.odm.OdmMetadataReader;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.jspecify.annotations.Nullable;

/** Reads a data dictionary: the download, the API's metadata, or a project XML's. */
public final class DictionaryFile {
  /** How a user gets one. */
  static final String HOW_TO_GET =
      "In REDCap, open Project Setup, then Data Dictionary, and download the current one. Put it beside the export, or name it with --dictionary.";

  private static final Pattern NAME = Pattern.compile("[a-zA-Z_]\\w*");

  private DictionaryFile() {}

  /** The dictionary in a file that the user named as one. */
  public static Project read(InputFile file, ProjectSetup setup) throws IOException {
    if (!Files.isRegularFile(file.path())) {
      throw new BridgeException(
          "unreadable-input", file.path() + ": there is no such file. " + HOW_TO_GET);
    }
    RedcapFileKind kind = SniffedFile.of(file).kind();
    List<Field> fields =
        kind == RedcapFileKind.PROJECT_XML
            ? OdmMetadataReader.read(file, setup)
            : kind == RedcapFileKind.DICTIONARY ? fields(file) : List.of();
    if (fields.isEmpty()) {
      throw file.unreadable("this is not a REDCap data dictionary. " + HOW_TO_GET);
    }
    return new Project(fields, setup.layout());
  }

  /** The dictionary that {@code --dictionary} names, or null. */
  public static @Nullable Project named(Run run, ProjectSetup setup) throws IOException {
    Path path = run.options().dictionary();
    if (path == null) {
      return null;
    }
    InputFile file = new InputFile(String.valueOf(path.getFileName()), path, run.encoding());
    Project project = read(file, setup);
    file.notes().forEach(run::report);
    return project;
  }

  static boolean isHeader(List<String> header) {
    List<FieldAttribute> attributes =
        header.stream()
            .limit(100)
            .map(DictionaryFile::attributeOf)
            .flatMap(Optional::stream)
            .toList();
    return attributes.containsAll(List.of(FieldAttribute.FORM, FieldAttribute.TYPE))
        && (attributes.contains(FieldAttribute.NAME) || attributes.contains(FieldAttribute.LABEL));
  }

  private static Optional<FieldAttribute> attributeOf(String header) {
    String letters = LabelHeaders.letters(header);
    return Arrays.stream(FieldAttribute.values())
        .filter(
            attribute ->
                letters.equals(LabelHeaders.letters(attribute.header()))
                    || letters.equals(LabelHeaders.letters(attribute.apiName())))
        .findFirst();
  }

  /** The API's names for the columns. One with a header of its own is known by its place. */
  private static List<String> names(List<String> header) {
    List<Optional<FieldAttribute>> found =
        header.stream().map(DictionaryFile::attributeOf).toList();
    List<String> names = new ArrayList<>();
    List<FieldAttribute> usual = List.of(FieldAttribute.values());
    for (int i = 0; i < header.size(); i++) {
      boolean byPlace = i < usual.size() && !found.contains(Optional.of(usual.get(i)));
      names.add(
          found
              .get(i)
              .map(FieldAttribute::apiName)
              .orElse(byPlace ? usual.get(i).apiName() : "column " + i));
    }
    return names;
  }

  static List<Field> fields(InputFile file) throws IOException {
    Map<String, Field> fields = new LinkedHashMap<>();
    for (FlatRows.Row row : FlatRows.all(file, DictionaryFile::names)) {
      Map<FieldAttribute, String> attributes = new EnumMap<>(FieldAttribute.class);
      Arrays.stream(FieldAttribute.values())
          .forEach(attribute -> attributes.put(attribute, row.get(attribute.apiName())));
      attributes.put(FieldAttribute.FORM, RawNames.of(row.get(FieldAttribute.FORM.apiName())));
      Field field = new Field(attributes);
      if (!NAME.matcher(field.name()).matches() || field.form().isEmpty()) {
        throw file.unreadable(
            row.line(),
            "a field needs a name of letters, digits and underscores, and a form. Correct this row, or download the dictionary again.");
      }
      if (!FormTables.FIELD_TYPES.contains(field.get(FieldAttribute.TYPE))) {
        file.note(
            Finding.warning(
                    "unknown-field-type",
                    "This is not one of REDCap's field types, so the field is read as text."
                        + Names.didYouMean(field.get(FieldAttribute.TYPE), FormTables.FIELD_TYPES))
                .in(field.name())
                .quoting(field.get(FieldAttribute.TYPE)),
            row.line());
      }
      if (fields.put(field.name(), field) != null) {
        throw file.unreadable(
            row.line(), "the field \"" + field.name() + "\" is there twice. Remove one.");
      }
    }
    if (fields.isEmpty()) {
      throw file.unreadable("the dictionary has no fields. " + HOW_TO_GET);
    }
    return List.copyOf(fields.values());
  }
}

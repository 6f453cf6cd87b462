package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.odm.OdmMetadataReader;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.jspecify.annotations.Nullable;

/** The files of one project, each with its kind, and the project that they describe together. */
final class ProjectFiles {
  private final ProjectSetup setup = new ProjectSetup();
  private final FormTables tables;
  private final List<SniffedFile> recognised = new ArrayList<>();
  private final Set<InputFile> withoutMetadata = new HashSet<>();
  private @Nullable Project dictionary;
  private @Nullable Project builtIn;

  ProjectFiles(List<InputFile> files, Run run) throws IOException {
    tables = new FormTables(run.terminology());
    setup.missingDataCodes.putAll(run.study().missingDataCodes());
    List<SniffedFile> seen = new ArrayList<>();
    for (InputFile file : files) {
      seen.add(SniffedFile.of(file));
    }
    Project named = DictionaryFile.named(run, setup);
    Map<String, Field> fields = new LinkedHashMap<>();
    if (named != null) {
      named.fields().forEach(field -> fields.put(field.name(), field));
    } else {
      readDictionaries(seen, fields);
    }
    for (SniffedFile sniffed : seen) {
      readSetup(sniffed, fields, setup);
    }
    dictionary =
        fields.isEmpty() ? null : new Project(List.copyOf(fields.values()), setup.layout());
    for (SniffedFile sniffed : seen) {
      SniffedFile placed = sniffed.kind() == null ? sniffed.as(kindOfRows(sniffed)) : sniffed;
      if (placed.kind() != null) {
        recognised.add(placed);
      }
    }
    if (dictionary != null && exports().isEmpty()) {
      // A dictionary without records is the target of other data. The tables say what repeats.
      dictionary.forms().stream()
          .filter(tables::repeats)
          .forEach(form -> setup.addRepeat("", form));
      dictionary = dictionary.with(setup.layout());
    }
    // Alone, a blank file or a list of events is no sign of a project.
    if (dictionary == null && exports().isEmpty()) {
      recognised.removeIf(sniffed -> sniffed.kind() == RedcapFileKind.NO_RECORDS);
    }
  }

  private static void readDictionaries(List<SniffedFile> seen, Map<String, Field> into)
      throws IOException {
    InputFile first = null;
    for (SniffedFile sniffed : seen) {
      if (sniffed.kind() != RedcapFileKind.DICTIONARY) {
        continue;
      }
      List<Field> fields = DictionaryFile.fields(sniffed.file());
      if (first == null) {
        first = sniffed.file();
        fields.forEach(field -> into.put(field.name(), field));
      } else if (!signature(fields).equals(signature(into.values()))) {
        throw new BridgeException(
            "dictionaries-differ",
            "The inputs hold two dictionaries that differ, "
                + first
                + " and "
                + sniffed.file()
                + ". Convert one project at a time, or name the one to use with --dictionary.");
      }
    }
  }

  /** What two dictionaries of one project agree on. */
  private static List<String> signature(Collection<Field> fields) {
    return fields.stream()
        .map(
            field ->
                String.join(
                    " ",
                    field.name(),
                    field.form(),
                    field.kind().name(),
                    field.choices().toString(),
                    Boolean.toString(field.is(FieldAttribute.IDENTIFIER))))
        .toList();
  }

  private void readSetup(SniffedFile sniffed, Map<String, Field> fields, ProjectSetup setup)
      throws IOException {
    RedcapFileKind kind = sniffed.kind();
    if (kind == RedcapFileKind.PROJECT_XML) {
      mergeFields(sniffed.file(), OdmMetadataReader.read(sniffed.file(), setup), fields);
    } else if (kind != null && kind.compareTo(RedcapFileKind.NO_RECORDS) > 0) {
      for (FlatRows.Row row : FlatRows.all(sniffed.file(), RawNames::of)) {
        readSetupRow(kind, row, setup);
      }
    }
  }

  private static void readSetupRow(RedcapFileKind kind, FlatRows.Row row, ProjectSetup setup) {
    String event = row.get("unique_event_name");
    switch (kind) {
      case EVENTS -> {
        setup.events.put(event, row.get("event_name"));
        setup.eventIds.put(row.get("event_id"), event);
      }
      case FORM_EVENTS -> setup.addForm(event, row.get("form"));
      case INSTRUMENTS -> setup.titles.put(row.get("instrument_name"), row.get("instrument_label"));
      case REPEATS -> setup.addRepeat(row.get("event_name"), row.get("form_name"));
      case PROJECT_INFO ->
          ChoiceList.parse(row.get("missing_data_codes"))
              .forEach(setup.missingDataCodes::putIfAbsent);
      default -> {}
    }
    setup.events.remove("");
    setup.eventIds.remove("");
  }

  /**
   * Adds the fields of a project XML to those known. A field is an identifier if either says so.
   */
  private void mergeFields(InputFile file, List<Field> own, Map<String, Field> known) {
    if (own.isEmpty()) {
      withoutMetadata.add(file);
    } else if (!known.isEmpty()
        && own.stream().filter(field -> known.containsKey(field.name())).count() * 2
            <= Math.min(own.size(), known.size())) {
      throw file.unreadable(
          "this project shares few fields with the dictionary among the inputs. Convert one project at a time.");
    }
    for (Field field : own) {
      Field first = known.computeIfAbsent(field.name(), name -> field);
      if (field.is(FieldAttribute.IDENTIFIER) && !first.is(FieldAttribute.IDENTIFIER)) {
        known.put(field.name(), first.with(FieldAttribute.IDENTIFIER, "y"));
      }
    }
  }

  private @Nullable RedcapFileKind kindOfRows(SniffedFile sniffed) {
    if (sniffed.header().isEmpty()) {
      return null;
    }
    List<String> names = RawNames.of(sniffed.header());
    long raw =
        sniffed.header().stream()
            .map(name -> name.toLowerCase(Locale.ROOT))
            .filter(this::knows)
            .count();
    long asWords = names.stream().filter(this::knows).count();
    long labels =
        sniffed.isTable() && raw < names.size()
            ? new LabelHeaders(described()).known(sniffed.header())
            : 0;
    if (labels > asWords && (labels * 2 > names.size() || sniffed.header().contains("Complete?"))) {
      return RedcapFileKind.LABELS;
    }
    boolean marked =
        names.stream()
            .anyMatch(name -> RawNames.KEYS.contains(name) || RawNames.marksRecords(name));
    return marked || asWords > 0 ? RedcapFileKind.RECORDS : null;
  }

  private boolean knows(String name) {
    return RawNames.KEYS.contains(name)
        || name.equals(described().idField().name())
        || column(name) != null;
  }

  /** A raw column, under the dictionary's name or one that an older dictionary had. */
  @Nullable ExportColumn column(String name) {
    ExportColumn column = described().column(name);
    return column != null ? column : described().column(tables.currentName(name));
  }

  /** The dictionary, or without one the project that the mapping tables describe. */
  Project described() {
    if (dictionary != null) {
      return dictionary;
    }
    if (builtIn == null) {
      builtIn = tables.project().with(setup.layout());
    }
    return builtIn;
  }

  @Nullable Project dictionary() {
    return dictionary;
  }

  ProjectSetup setup() {
    return setup;
  }

  /** The setup as the files state it, without what the study file and the mapping tables add. */
  ProjectSetup setupOfFiles() throws IOException {
    ProjectSetup stated = new ProjectSetup();
    for (SniffedFile sniffed : recognised) {
      readSetup(sniffed, new LinkedHashMap<>(), stated);
    }
    return stated;
  }

  FormTables tables() {
    return tables;
  }

  /** Whether a project XML holds records alone, and so does not say what repeats. */
  boolean lacksMetadata(InputFile file) {
    return withoutMetadata.contains(file);
  }

  /** Those of the files that are REDCap's. */
  List<SniffedFile> recognised() {
    return recognised;
  }

  /** The files with records, the most trusted first. */
  List<SniffedFile> exports() {
    return recognised.stream()
        .filter(sniffed -> Objects.requireNonNull(sniffed.kind()).hasRecords())
        .sorted(Comparator.comparing(sniffed -> Objects.requireNonNull(sniffed.kind())))
        .toList();
  }
}

package org.dm1bridge.redcap.internal.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.CsvWriter;
import org.dm1bridge.redcap.internal.project.ChoiceList;
import org.dm1bridge.redcap.internal.project.DictionaryCsv;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FormFields;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.project.ProjectSetup;

/** Takes a project's dictionary and setup from its files, and nothing of its subjects. */
final class DefinitionReader {
  private static final Pattern TABLE = Pattern.compile("(?is).*\\.(csv|tsv|xlsx|json|xml|gz)");
  private static final int SAMPLED_ROWS = 2000;

  private final ProjectFiles project;
  private final Set<RedcapFileKind> kinds = new HashSet<>();
  private final Set<String> sources = new TreeSet<>();
  private final Set<String> columns = new TreeSet<>();
  private final Set<String> undescribed = new HashSet<>();
  private final Map<String, String> texts = new TreeMap<>();
  private boolean hasRecords;
  private boolean hasWholeSetup;

  DefinitionReader(ProjectFiles project) {
    this.project = project;
  }

  /** Reads those of the files that are REDCap's, or might be with a dictionary. */
  ProjectDefinition read(List<InputFile> files) throws IOException {
    List<InputFile> unplaced = new ArrayList<>(files);
    for (SniffedFile sniffed : project.recognised()) {
      unplaced.remove(sniffed.file());
      note(sniffed, Objects.requireNonNull(sniffed.kind()));
    }
    Project dictionary = project.dictionary();
    for (InputFile file : dictionary == null ? unplaced : List.<InputFile>of()) {
      List<String> header =
          TABLE.matcher(file.name()).matches() ? SniffedFile.of(file).header() : List.of();
      if (header.size() > 1) {
        hasRecords = true;
        addColumns(header, false);
      }
    }
    writeSetup(project.setupOfFiles());

    var records = new ProjectDefinition.Records(hasRecords, columns, undescribed.size());
    if (dictionary == null) {
      return new ProjectDefinition(texts, sources, "", List.of(), Set.of(), Set.of(), records);
    }
    StringBuilder text = new StringBuilder();
    DictionaryCsv.write(dictionary, text);
    texts.put(ProjectDefinition.DICTIONARY, text.toString());
    Set<String> flagged = new TreeSet<>();
    Set<String> headers = new HashSet<>();
    for (Field field : dictionary.fields()) {
      headers.addAll(List.of(field.name(), RawNames.of(field.plainLabel())));
      if (field.is(FieldAttribute.IDENTIFIER)) {
        flagged.add(field.name());
      }
    }
    return new ProjectDefinition(
        texts,
        sources,
        dictionary.idField().name(),
        FormFields.of(dictionary, field -> List.of()),
        flagged,
        headers,
        records);
  }

  private void note(SniffedFile sniffed, RedcapFileKind kind) throws IOException {
    kinds.add(kind);
    if (!kind.hasRecords()) {
      hasRecords |= kind == RedcapFileKind.NO_RECORDS;
      if (kind != RedcapFileKind.NO_RECORDS) {
        sources.add(sniffed.file().name());
      }
      return;
    }
    hasRecords = true;
    switch (kind) {
      case PROJECT_XML -> hasWholeSetup |= !project.lacksMetadata(sniffed.file());
      case RECORDS -> addColumns(sniffed.header(), false);
      case LABELS -> addColumns(sniffed.header(), true);
      case EAV -> addColumns(firstFieldNames(sniffed.file()), false);
      default -> {}
    }
  }

  private static List<String> firstFieldNames(InputFile file) throws IOException {
    List<String> names = new ArrayList<>();
    try (FlatRows rows = FlatRows.open(file, RawNames::of)) {
      for (FlatRows.Row row = rows.next();
          row != null && names.size() < SAMPLED_ROWS;
          row = rows.next()) {
        names.add(row.get("field_name"));
      }
    }
    return names;
  }

  /** Adds the fields of a header. The first column is the record id, under whatever name. */
  private void addColumns(List<String> header, boolean areLabels) {
    boolean described =
        areLabels && new LabelHeaders(project.described()).known(header) * 2L > header.size();
    for (String cell : header.subList(Math.min(1, header.size()), header.size())) {
      String name = RawNames.of(StringUtils.substringBefore(cell, " (choice="));
      if (name.isEmpty()
          || name.startsWith("redcap_")
          || name.endsWith(ExportColumn.STATUS_SUFFIX)
          || (name.endsWith(ExportColumn.TIMESTAMP_SUFFIX) && project.column(name) == null)) {
        continue;
      }
      String field = cell.contains("___") ? StringUtils.substringBefore(name, "___") : name;
      columns.add(field);
      if (!described && project.column(name) == null && project.described().field(field) == null) {
        undescribed.add(field);
      }
    }
  }

  private void writeSetup(ProjectSetup setup) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    Map<String, String> ids = new TreeMap<>();
    setup.eventIds.forEach((id, event) -> ids.put(event, id));
    setup.events.forEach(
        (event, label) -> rows.add(List.of(event, label, ids.getOrDefault(event, ""))));
    write(RedcapFileKind.EVENTS, "events.csv", "unique_event_name,event_name,event_id", rows);

    setup.eventForms.forEach(
        (event, forms) -> forms.forEach(form -> rows.add(List.of(event, form))));
    write(RedcapFileKind.FORM_EVENTS, "form-events.csv", "unique_event_name,form", rows);

    setup.titles.forEach((form, title) -> rows.add(List.of(form, title)));
    write(RedcapFileKind.INSTRUMENTS, "instruments.csv", "instrument_name,instrument_label", rows);

    setup.repeating.forEach(
        (form, events) -> events.forEach(event -> rows.add(List.of(event, form, ""))));
    write(RedcapFileKind.REPEATS, "repeats.csv", "event_name,form_name,custom_form_label", rows);

    if (!setup.missingDataCodes.isEmpty()) {
      rows.add(List.of("", "", "", ChoiceList.format(setup.missingDataCodes)));
    }
    write(
        RedcapFileKind.PROJECT_INFO,
        "project-info.csv",
        "project_id,project_title,is_longitudinal,missing_data_codes",
        rows);
  }

  /** Writes the rows if a file tells of this part of the setup, and empties their list. */
  private void write(RedcapFileKind kind, String name, String header, List<List<String>> rows)
      throws IOException {
    if (hasWholeSetup || kinds.contains(kind)) {
      StringBuilder text = new StringBuilder(rows.isEmpty() ? "" : header + "\n");
      try (CsvWriter csv = new CsvWriter(text)) {
        for (List<String> row : rows) {
          csv.row(row);
        }
      }
      texts.put(name, text.toString());
    }
    rows.clear();
  }
}

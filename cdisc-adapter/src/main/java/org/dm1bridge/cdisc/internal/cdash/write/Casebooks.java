package org.dm1bridge.cdisc.internal.cdash.write;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.dm1bridge.cdisc.internal.cdash.CdashDates;
import org.dm1bridge.cdisc.internal.cdash.CdashField;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.Workers;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.core.tabular.store.RowCodec;
import org.jspecify.annotations.Nullable;

/** Gathers SDTM rows by subject on disk, and fills each subject's forms from them. */
final class Casebooks implements Closeable {
  /** One subject's rows, form by form, and the line of CSV for each. */
  record Casebook(List<FormRow> rows, List<String> csvLines) {}

  private final SortedSpool spool;
  private final Map<Dataset, DatasetStats> statistics = new LinkedHashMap<>();
  private final Map<String, String> subjectOfPerson = new HashMap<>();
  private final StudyDatasets study;

  Casebooks(StudyDatasets study, ScratchFolder scratch) throws IOException {
    this.study = study;
    spool = new SortedSpool(scratch, NaturalOrder::compare);
    for (Dataset dataset :
        study.datasets().stream().sorted(Comparator.comparing(Dataset::isSupplemental)).toList()) {
      if (dataset.has("USUBJID") || dataset.has("APID")) {
        gather(dataset);
      }
    }
  }

  private void gather(Dataset dataset) throws IOException {
    DatasetStats stats = new DatasetStats(dataset);
    int subject = Math.max(dataset.indexOf("USUBJID"), dataset.indexOf("RSUBJID"));
    int person = dataset.indexOf("APID");
    RowCodec codec = new RowCodec();
    dataset
        .rows()
        .forEach(
            (cells, line) -> {
              stats.row(cells, line);
              if (person >= 0 && subject >= 0) {
                subjectOfPerson.putIfAbsent(cells[person], cells[subject]);
              }
              codec.add(new String[] {dataset.name()});
              codec.add(cells);
              spool.add(
                  subject >= 0 ? cells[subject] : subjectOfPerson.getOrDefault(cells[person], ""),
                  codec.take());
            });
    if (stats.rows() > 0) {
      statistics.put(dataset, stats);
    }
  }

  /** The datasets of subject data that have rows, without the variables that nobody has. */
  List<DatasetLayout> layouts() {
    List<DatasetLayout> layouts = new ArrayList<>();
    statistics.forEach(
        (dataset, stats) -> {
          List<Column> columns = dataset.columns();
          IntStream kept =
              IntStream.range(0, columns.size()).filter(at -> isKept(columns.get(at), stats));
          layouts.add(new DatasetLayout(dataset.select(kept.toArray()), stats, Map.of()));
        });
    return layouts;
  }

  private static boolean isKept(Column column, DatasetStats stats) {
    return column.core() == Column.Core.REQUIRED || !stats.extent(column).isEmpty();
  }

  void forEach(List<CdashForm> forms, IOConsumer<Casebook> consumer) throws IOException {
    List<FormFiller> fillers = forms.stream().map(FormFiller::new).toList();
    Workers.map(
        spool.groups(),
        group -> {
          Map<String, List<String[]>> rows = new HashMap<>();
          for (byte[] packed : group.records()) {
            List<String[]> pair = RowCodec.unpack(packed);
            rows.computeIfAbsent(pair.get(0)[0], name -> new ArrayList<>()).add(pair.get(1));
          }
          List<FormRow> filled = new ArrayList<>();
          fillers.forEach(filler -> filler.fill(rows, filled));
          return new Casebook(filled, Uncheck.apply(FormCsvFiles::encode, filled));
        },
        casebook -> {
          if (!casebook.rows().isEmpty()) {
            consumer.accept(casebook);
          }
        });
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  private static String cell(String[] cells, int at) {
    return at < 0 ? "" : cells[at];
  }

  /** Fills one form. */
  private final class FormFiller {
    private final CdashForm form;
    private final Dataset dataset;
    private final @Nullable Dataset supplement;
    private final Dataset demographics;
    private final int[] sources;

    FormFiller(CdashForm form) {
      this.form = form;
      dataset = Objects.requireNonNull(study.find(form.name()));
      supplement = study.find(CdashForm.supplementOf(form.name()));
      demographics = Objects.requireNonNull(study.find("DM"));
      sources =
          form.fields().stream()
              .mapToInt(
                  field ->
                      (field.kind() == CdashField.Kind.HEADER ? demographics : dataset)
                          .indexOf(field.sdtm().name()))
              .toArray();
    }

    void fill(Map<String, List<String[]>> rows, List<FormRow> casebook) {
      List<String[]> own = rows.get(form.name());
      if (own == null) {
        return;
      }
      String[] subject = Objects.requireNonNull(rows.get("DM")).get(0);
      Map<String, Map<String, String>> qualifiers = new HashMap<>();
      Set<String> linkedBy = new HashSet<>();
      if (supplement != null) {
        int[] at =
            Stream.of("APID", "IDVAR", "IDVARVAL", "QNAM", "QVAL")
                .mapToInt(supplement::indexOf)
                .toArray();
        for (String[] row : rows.getOrDefault(supplement.name(), List.of())) {
          linkedBy.add(cell(row, at[1]));
          String link = cell(row, at[0]) + "/" + cell(row, at[1]) + "/" + cell(row, at[2]);
          qualifiers.computeIfAbsent(link, key -> new HashMap<>()).put(row[at[3]], row[at[4]]);
        }
      }
      int person = dataset.indexOf("APID");
      int visit = dataset.indexOf("VISITNUM");
      for (String[] row : own) {
        Map<String, String> extra = new HashMap<>();
        for (String variable : linkedBy) {
          String link =
              cell(row, person) + "/" + variable + "/" + cell(row, dataset.indexOf(variable));
          extra.putAll(qualifiers.getOrDefault(link, Map.of()));
        }
        casebook.add(new FormRow(form, values(subject, row, extra), cell(row, visit)));
      }
    }

    private List<String> values(String[] subject, String[] row, Map<String, String> qualifiers) {
      List<String> values = new ArrayList<>();
      for (int i = 0; i < sources.length; i++) {
        CdashField field = form.fields().get(i);
        String value =
            field.qualifier()
                ? qualifiers.getOrDefault(field.sdtm().name(), "")
                : cell(field.kind() == CdashField.Kind.HEADER ? subject : row, sources[i]);
        switch (field.kind()) {
          case DATE -> {
            int end = CdashDates.endOfDate(value);
            values.add(value.substring(0, end));
            values.add(value.substring(Math.min(end + 1, value.length())));
          }
          case ONGOING ->
              values.add(
                  switch (value) {
                    case "" -> "";
                    case "ONGOING", "AFTER" -> "Y";
                    case "UNKNOWN" -> "U";
                    default -> "N";
                  });
          default -> values.add(value);
        }
      }
      return values;
    }
  }
}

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
  /** Takes the entries of one subject, form by form. */
  interface Taker {
    void take(List<FormRow> entries) throws IOException;
  }

  private final SortedSpool spool;
  private final Map<Dataset, DatasetStats> surveys = new LinkedHashMap<>();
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
    DatasetStats survey = new DatasetStats(dataset);
    int subject = Math.max(dataset.indexOf("USUBJID"), dataset.indexOf("RSUBJID"));
    int person = dataset.indexOf("APID");
    RowCodec codec = new RowCodec();
    dataset
        .rows()
        .forEach(
            (cells, line) -> {
              survey.row(cells, line);
              if (person >= 0 && subject >= 0) {
                subjectOfPerson.putIfAbsent(cells[person], cells[subject]);
              }
              codec.add(new String[] {dataset.name()});
              codec.add(cells);
              spool.add(
                  subject >= 0 ? cells[subject] : subjectOfPerson.getOrDefault(cells[person], ""),
                  codec.take());
            });
    if (survey.rows() > 0) {
      surveys.put(dataset, survey);
    }
  }

  /** The datasets of subject data that have rows, without the variables that nobody has. */
  List<DatasetLayout> layouts() {
    List<DatasetLayout> layouts = new ArrayList<>();
    surveys.forEach(
        (dataset, survey) ->
            layouts.add(
                new DatasetLayout(
                    dataset.select(
                        IntStream.range(0, dataset.columns().size())
                            .filter(
                                at -> {
                                  Column column = dataset.columns().get(at);
                                  return column.core() == Column.Core.REQUIRED
                                      || !survey.extent(column).isEmpty();
                                })
                            .toArray()),
                    survey,
                    Map.of())));
    return layouts;
  }

  void forEach(List<CdashForm> forms, Taker taker) throws IOException {
    List<Filler> fillers = forms.stream().map(Filler::new).toList();
    Workers.map(
        spool.groups(),
        group -> {
          Map<String, List<String[]>> rows = new HashMap<>();
          for (byte[] packed : group.records()) {
            List<String[]> pair = RowCodec.unpack(packed);
            rows.computeIfAbsent(pair.get(0)[0], name -> new ArrayList<>()).add(pair.get(1));
          }
          List<FormRow> entries = new ArrayList<>();
          fillers.forEach(filler -> filler.fill(rows, entries));
          return entries;
        },
        entries -> {
          if (!entries.isEmpty()) {
            taker.take(entries);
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
  private final class Filler {
    private final CdashForm form;
    private final Dataset dataset;
    private final @Nullable Dataset supplement;
    private final Dataset demographics;
    private final int[] sources;

    Filler(CdashForm form) {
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

    void fill(Map<String, List<String[]>> rows, List<FormRow> entries) {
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
          qualifiers
              .computeIfAbsent(
                  cell(row, at[0]) + "/" + cell(row, at[1]) + "/" + cell(row, at[2]),
                  key -> new HashMap<>())
              .put(row[at[3]], row[at[4]]);
        }
      }
      int person = dataset.indexOf("APID");
      int visit = dataset.indexOf("VISITNUM");
      for (String[] row : own) {
        Map<String, String> extra = new HashMap<>();
        linkedBy.forEach(
            variable ->
                extra.putAll(
                    qualifiers.getOrDefault(
                        cell(row, person)
                            + "/"
                            + variable
                            + "/"
                            + cell(row, dataset.indexOf(variable)),
                        Map.of())));
        entries.add(new FormRow(form, values(subject, row, extra), cell(row, visit)));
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

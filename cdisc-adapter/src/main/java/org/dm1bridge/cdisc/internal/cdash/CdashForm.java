package org.dm1bridge.cdisc.internal.cdash;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;

/**
 * One CDASH form: an SDTM dataset without what is derived, and with its supplemental qualifiers.
 */
public record CdashForm(DatasetLayout layout, List<CdashField> fields) {
  private static final int MOST_CHOICES = 12;

  /** The forms of a study's subject data, with demographics first. */
  public static List<CdashForm> of(
      StudyDatasets study, List<DatasetLayout> layouts, CdashVariables variables) {
    return layouts.stream()
        .filter(
            layout ->
                layout.dataset().has("DOMAIN")
                    && (layout.dataset().has("USUBJID") || layout.dataset().has("APID")))
        .filter(layout -> !layout.dataset().name().equals("SE"))
        .sorted(
            Comparator.comparing((DatasetLayout layout) -> !layout.dataset().name().equals("DM"))
                .thenComparing(layout -> layout.dataset().name()))
        .map(layout -> new CdashForm(layout, fields(study, layout.dataset(), layouts, variables)))
        .toList();
  }

  private static List<CdashField> fields(
      StudyDatasets study, Dataset dataset, List<DatasetLayout> layouts, CdashVariables variables) {
    List<CdashField> fields = new ArrayList<>();
    for (String header : List.of("STUDYID", "SITEID", "SUBJID")) {
      fields.add(
          variables.field(
              "DM",
              dataset.has(header)
                  ? dataset.columns().get(dataset.indexOf(header))
                  : Objects.requireNonNull(Sdtmig.variable("DM", header))));
    }
    dataset.columns().stream()
        .map(column -> variables.field(dataset.prefix(), column))
        .filter(
            field -> field.kind() != CdashField.Kind.OMIT && field.kind() != CdashField.Kind.HEADER)
        .forEach(fields::add);
    for (DatasetLayout supplement : layouts) {
      if (supplement.dataset().name().equals(supplementOf(dataset.name()))) {
        for (DatasetStats.Topic topic : supplement.survey().topics()) {
          Column column =
              study
                  .qualifiers()
                  .getOrDefault(
                      dataset.name() + "." + topic.code(),
                      Column.of(topic.code(), topic.label(), Column.Type.TEXT));
          boolean taken = fields.stream().anyMatch(field -> field.names().contains(topic.code()));
          fields.add(
              new CdashField(
                  column.withOrigin(topic.source()),
                  List.of(taken ? topic.code() + "_Q" : topic.code()),
                  CdashField.Kind.COPY,
                  topic.label(),
                  true));
        }
      }
    }
    return fields;
  }

  /** The name of a dataset's supplemental qualifiers. */
  public static String supplementOf(String dataset) {
    return (dataset.length() == 4 && dataset.startsWith("AP") ? "SQ" : "SUPP") + dataset;
  }

  public String name() {
    return layout.dataset().name();
  }

  public String title() {
    return layout.dataset().label();
  }

  /** The CDASH variables, in order. */
  public List<String> variables() {
    return fields.stream().flatMap(field -> field.names().stream()).toList();
  }

  /** The answers to offer: a short closed codelist, else the few values that occur, else none. */
  public List<String> choices(CdashField field) {
    if (field.kind() == CdashField.Kind.ONGOING) {
      return List.of("N", "U", "Y");
    }
    if (field.qualifier() || field.kind() != CdashField.Kind.COPY) {
      return List.of();
    }
    SortedSet<String> values = new TreeSet<>(layout.survey().values(field.sdtm()));
    for (Codelist list : Codelists.of(field.sdtm())) {
      if (list.id().equals("NY")) {
        values.addAll(
            field.name().endsWith("FL") || field.name().endsWith("PRESP")
                ? List.of("Y")
                : List.of("N", "Y"));
      } else if (!list.extensible() && list.terms().size() <= MOST_CHOICES) {
        list.terms().forEach(term -> values.add(term.value()));
      }
    }
    return values.size() <= MOST_CHOICES ? List.copyOf(values) : List.of();
  }
}

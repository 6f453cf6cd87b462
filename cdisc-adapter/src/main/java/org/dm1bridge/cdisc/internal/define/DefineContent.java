package org.dm1bridge.cdisc.internal.define;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crf.CrfPages;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.ColumnStats;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;

/** All that define.xml says of a study, worked out once for the XML and for its page. */
public final class DefineContent {
  /**
   * A variable, or its values for one test, qualifier or parameter.
   *
   * @param length 0 if the type has none
   * @param codelist the OID of its codelist or dictionary, or ""
   * @param pages its pages in the annotated CRF
   * @param where for a value, the code that selects it; else ""
   */
  record Item(
      String oid,
      Column column,
      String dataType,
      int length,
      int decimals,
      String codelist,
      List<Integer> pages,
      String where,
      boolean empty,
      List<Item> values) {
    String name() {
      return where.isEmpty() ? column.name() : where;
    }

    boolean isCollected() {
      return column.origin() == Column.Origin.COLLECTED;
    }

    boolean isDerived() {
      return column.origin() == Column.Origin.DERIVED;
    }

    String method() {
      return column.method().isEmpty()
          ? "Derived from the subject's collected data."
          : column.method();
    }

    String origin() {
      return StringUtils.capitalize(column.origin().name().toLowerCase(Locale.ROOT));
    }

    /** A name for one of this item's parts, such as its method. */
    String oid(String kind) {
      return kind + oid.substring(2);
    }
  }

  /** A dataset, with the variable that selects its value-level items, or "". */
  record Group(DatasetLayout layout, List<Item> items, String topic) {
    Dataset dataset() {
      return layout.dataset();
    }

    String observationClass() {
      return dataset().observationClass().toUpperCase(Locale.ROOT).replace('-', ' ');
    }
  }

  /** The terms of a codelist that a variable uses. A term's code is "" if it extends the list. */
  record UsedCodelist(String oid, String name, String code, boolean decoded, List<Term> terms) {}

  record Term(String value, String code, String decode) {}

  static final String MEDDRA = "CL.MEDDRA";
  private static final List<String> CLASSES =
      List.of(
          "Trial Design",
          "Special-Purpose",
          "Interventions",
          "Events",
          "Findings",
          "Findings About",
          "Relationship");

  final StudyDatasets study;
  final List<Group> groups = new ArrayList<>();
  final List<UsedCodelist> codelists = new ArrayList<>();
  private final CrfPages crfPages;

  /**
   * Describes datasets that are about to be written.
   *
   * @param crfPages where acrf.pdf annotates each variable
   */
  public DefineContent(StudyDatasets study, List<DatasetLayout> layouts, CrfPages crfPages) {
    this.study = study;
    this.crfPages = crfPages;
    layouts.stream()
        .sorted(
            Comparator.comparing(
                    (DatasetLayout layout) -> CLASSES.indexOf(layout.dataset().observationClass()))
                .thenComparing(layout -> layout.dataset().name()))
        .forEach(layout -> groups.add(group(layout)));
  }

  /** Every item, each followed by its values. */
  List<Item> items() {
    return groups.stream()
        .flatMap(group -> group.items().stream())
        .flatMap(item -> Stream.concat(Stream.of(item), item.values().stream()))
        .toList();
  }

  private Group group(DatasetLayout layout) {
    Dataset dataset = layout.dataset();
    DatasetStats.TopicColumns topic = DatasetStats.TopicColumns.of(dataset);
    List<Item> items = new ArrayList<>();
    for (Column column : dataset.columns()) {
      boolean isResult = topic.code() >= 0 && items.size() == topic.result();
      String type = layout.dataType(column);
      items.add(
          new Item(
              layout.itemOid(column),
              column,
              type,
              type.equals("datetime") ? 0 : layout.length(column),
              layout.survey().extent(column).decimals(),
              codelist(layout, column, items.size() == topic.code()),
              crfPages.of(dataset.name(), column.name()),
              "",
              layout.survey().extent(column).isEmpty(),
              isResult
                  ? layout.survey().topics().stream()
                      .map(each -> value(layout, column, each))
                      .toList()
                  : List.of()));
    }
    return new Group(
        layout, items, topic.code() < 0 ? "" : dataset.columns().get(topic.code()).name());
  }

  private Item value(DatasetLayout layout, Column result, DatasetStats.Topic topic) {
    Dataset dataset = layout.dataset();
    Column column = result;
    if (dataset.isSupplemental()) {
      Column known = study.qualifiers().get(parentOf(dataset) + "." + topic.code());
      column = (known == null ? result : known).withOrigin(topic.source());
    }
    ColumnStats stats = topic.result();
    // A qualifier of digits is more often a code than a number.
    String type =
        stats.isEmpty() || !stats.allNumbers() || !dataset.has("--TESTCD")
            ? "text"
            : stats.allIntegers() ? "integer" : "float";
    String label =
        (topic.label().isEmpty() ? topic.code() : topic.label())
            + (topic.units().isEmpty() ? "" : " (" + String.join(", ", topic.units()) + ")");
    return new Item(
        layout.itemOid(result) + "." + topic.code(),
        column.named(result.name(), label),
        type,
        stats.length(),
        stats.decimals(),
        "",
        crfPages.of(dataset.name(), result.name(), topic.code()),
        topic.code(),
        false,
        List.of());
  }

  /** The domain that a supplemental dataset qualifies. */
  static String parentOf(Dataset supplement) {
    return supplement.name().substring(supplement.name().startsWith("SQ") ? 2 : 4);
  }

  private String codelist(DatasetLayout layout, Column column, boolean isTopic) {
    if (column.format().equals("MedDRA")) {
      return MEDDRA;
    }
    Dataset dataset = layout.dataset();
    List<String> values =
        column.name().equals("DOMAIN") ? List.of(dataset.domain()) : layout.survey().values(column);
    // A codelist of results cannot describe a variable that also holds measurements.
    if (values.isEmpty()
        || (column.name().endsWith("STRESC") && values.stream().anyMatch(NumberText::isNumber))) {
      return "";
    }
    List<Codelist> lists =
        column.name().equals("DOMAIN") ? List.of(Codelists.get("DOMAIN")) : Codelists.of(column);
    Map<String, String> labels = new HashMap<>();
    if (isTopic) {
      layout.survey().topics().forEach(topic -> labels.put(topic.code(), topic.label()));
    }
    if (isTopic && lists.isEmpty()) {
      lists =
          values.stream()
              .map(Codelists::ofInstrumentTest)
              .filter(Objects::nonNull)
              .distinct()
              .toList();
    }
    // A variable with several CDISC lists gets the code of none, but its terms keep theirs.
    List<Codelist> used =
        lists.stream()
            .filter(list -> values.stream().anyMatch(value -> list.term(value) != null))
            .toList();
    Codelist standard =
        used.size() == 1 ? used.get(0) : used.isEmpty() && !lists.isEmpty() ? lists.get(0) : null;
    if (standard != null
        && column.codelists().isEmpty()
        && !standard.extensible()
        && values.stream().map(standard::term).anyMatch(Objects::isNull)) {
      standard = null;
    }
    List<Term> terms =
        values.stream()
            .map(value -> new Term(value, nciCode(value, used), labels.getOrDefault(value, value)))
            .toList();
    String variable = dataset.name() + "." + column.name();
    String oid = "CL." + variable;
    String name = (standard == null ? column.label() : standard.name()) + " (" + variable + ")";
    codelists.add(
        new UsedCodelist(oid, name, standard == null ? "" : standard.code(), isTopic, terms));
    return oid;
  }

  private static String nciCode(String value, List<Codelist> lists) {
    return lists.stream()
        .map(list -> list.term(value))
        .filter(Objects::nonNull)
        .map(Codelist.Term::code)
        .findFirst()
        .orElse("");
  }
}

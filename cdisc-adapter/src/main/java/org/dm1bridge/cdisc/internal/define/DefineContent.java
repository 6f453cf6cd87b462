package org.dm1bridge.cdisc.internal.define;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.crf.CrfPages;
import org.dm1bridge.cdisc.internal.dataset.CarriedValues;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.ColumnStats;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.dataset.Lineage.Origin;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Choice;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Dictionary;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Values;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.finding.Finding;

/** All that define.xml says of a study, worked out once for it and for the reviewer's guide. */
public final class DefineContent {
  /**
   * A variable, or its values for one test, qualifier or parameter.
   *
   * @param length 0 if the type has none
   * @param codelist the OID of its codelist or dictionary, or ""
   * @param lineage with several origins if its rows differ, and none if each of its values has its
   *     own
   * @param pages its pages in the annotated CRF
   * @param where for a value, the code that selects it; else ""
   */
  public record Item(
      String oid,
      Column column,
      String dataType,
      int length,
      int decimals,
      String codelist,
      Lineage lineage,
      List<Integer> pages,
      String where,
      boolean empty,
      List<Item> values) {
    public String name() {
      return where.isEmpty() ? column.name() : where;
    }

    public List<Origin> origins() {
      return lineage.origins();
    }

    public boolean isDerived() {
      return origins().stream().anyMatch(Origin::isDerived);
    }

    boolean hasMethod() {
      return isDerived() || !lineage.method().isEmpty();
    }

    public String method() {
      return lineage.method().isEmpty()
          ? "The source derived it, and no method came with it."
          : lineage.method();
    }

    /** A name for one of this item's parts, such as its method. */
    String oid(String kind) {
      return kind + oid.substring(2);
    }
  }

  /** A dataset, with the variable that selects its value-level items, or "". */
  public record Group(DatasetLayout layout, List<Item> items, String topic) {
    public Dataset dataset() {
      return layout.dataset();
    }

    /** An item for each test, qualifier or parameter. */
    public List<Item> results() {
      int result = DatasetStats.TopicColumns.of(dataset()).result();
      return result < 0 ? List.of() : items.get(result).values();
    }

    /** Whether a subject's records are told apart by nothing but their numbers. */
    public boolean isKeyedBySequence() {
      return (dataset().has("USUBJID") || dataset().has("APID"))
          && dataset().keys().contains(dataset().prefix() + "SEQ");
    }

    String observationClass() {
      return dataset().observationClass().toUpperCase(Locale.ROOT).replace('-', ' ');
    }
  }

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
  final UsedCodelists codelists;
  private final CrfPages crfPages;

  /**
   * Describes datasets that are about to be written.
   *
   * @param crfPages where acrf.pdf annotates each variable
   */
  public DefineContent(StudyDatasets study, List<DatasetLayout> layouts, CrfPages crfPages) {
    this.study = study;
    this.crfPages = crfPages;
    codelists = new UsedCodelists(study.provenance().dictionaries());
    layouts.stream()
        .sorted(
            Comparator.comparing(
                    (DatasetLayout layout) -> CLASSES.indexOf(layout.dataset().observationClass()))
                .thenComparing(layout -> layout.dataset().name()))
        .forEach(layout -> groups.add(group(layout)));
  }

  public List<Group> groups() {
    return List.copyOf(groups);
  }

  /** The dictionaries whose terms are in the data. */
  public List<Dictionary> dictionariesInUse() {
    return codelists.dictionaries.keySet().stream()
        .filter(dictionary -> codelists.dictionaries.getOrDefault(dictionary, false))
        .toList();
  }

  public void reportMissingVersions(Consumer<Finding> findings) {
    for (Dictionary dictionary : dictionariesInUse()) {
      if (dictionary.version().isEmpty()) {
        String message =
            "The data holds terms of %s, but not their version, so define.xml states none. Give the version in the study's settings."
                .formatted(dictionary.name());
        findings.accept(
            dictionary.needsVersion()
                ? Finding.warning("no-dictionary-version", message)
                : Finding.info("no-dictionary-version", message));
      }
    }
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
    for (Column given : dataset.columns()) {
      boolean isResult = topic.code() >= 0 && items.size() == topic.result();
      Values known = study.provenance().of(dataset.domain() + "." + given.name());
      Column column = known.method().isEmpty() ? given : given.derivedBy(known.method());
      String type = layout.dataType(column);
      String codelist = codelists.ofVariable(layout, column, items.size() == topic.code());
      List<Item> values =
          isResult
              ? layout.survey().topics().stream().map(each -> value(layout, column, each)).toList()
              : items.size() == dataset.indexOf("--STRESC") ? scores(layout, column) : List.of();
      items.add(
          new Item(
              layout.itemOid(column),
              column,
              type,
              type.equals("datetime") ? 0 : layout.length(column),
              layout.survey().extent(column).decimals(),
              codelist,
              isResult && !values.isEmpty()
                  ? Lineage.NONE
                  : lineage(layout, column, "", origins(column, known, reporters(dataset))),
              crfPages.of(dataset.name(), column.name()),
              "",
              layout.survey().extent(column).isEmpty(),
              values));
    }
    return new Group(
        layout, items, topic.code() < 0 ? "" : dataset.columns().get(topic.code()).name());
  }

  /**
   * Our own origins and method hold only for the values that we made. Those of SDTM input have what
   * its define.xml says, and else the origin that the rows state or the source's variable as their
   * predecessor.
   */
  private Lineage lineage(DatasetLayout layout, Column column, String topic, List<Origin> origins) {
    Dataset dataset = layout.dataset();
    CarriedValues carried = study.provenance().carried();
    String variable = dataset.name() + "." + column.name();
    boolean derived = column.origin() == Column.Origin.DERIVED;
    Lineage own = new Lineage(origins, derived ? column.method() : "", "");
    if (!carried.datasets().contains(dataset.name())) {
      return own;
    }
    if (!carried.variables().contains(variable)) {
      return derived && layout.survey().extent(column).isEmpty()
          ? new Lineage(List.of(Origin.bySponsor(Column.Origin.ASSIGNED)), "", "")
          : own;
    }
    Lineage source = carried.of(variable, topic);
    if (source.origins().isEmpty()) {
      // QORIG and --DRVFL tell an origin.
      boolean stated = !topic.isEmpty() && (derived || dataset.isSupplemental());
      source = source.and(new Lineage(stated ? origins : List.of(Origin.copyOf(variable)), "", ""));
    }
    if (column.name().equals("BRTHDTC")) {
      source = cutToMonth(source);
    }
    if (!carried.mixed().contains(dataset.name())) {
      return source;
    }
    return source.and(
        own.method().isEmpty()
            ? own
            : new Lineage(origins, "For records that did not come as SDTM: " + own.method(), ""));
  }

  /** A date of birth is no copy of the source's, so it has no predecessor. */
  private static Lineage cutToMonth(Lineage source) {
    List<Origin> origins =
        source.origins().stream()
            .map(
                origin ->
                    origin.type().equals(Origin.PREDECESSOR)
                        ? Origin.bySponsor(Column.Origin.DERIVED)
                        : origin)
            .toList();
    return new Lineage(origins, source.method(), source.comment())
        .and(
            new Lineage(
                List.of(),
                "The source dataset's date of birth, cut to its month if it had a day.",
                ""));
  }

  /** Who reported the rows of a dataset, or those that it qualifies. */
  private Values reporters(Dataset dataset) {
    return study.provenance().of(dataset.isSupplemental() ? dataset.parent() : dataset.domain());
  }

  /** A value that one form calculates and another asks for has both origins. */
  private static List<Origin> origins(Column column, Values known, Values reporters) {
    List<Origin> origins = new ArrayList<>();
    boolean alsoCollected = !known.method().isEmpty() && (known.bySubject() || known.byStaff());
    if (column.origin() == Column.Origin.COLLECTED || alsoCollected) {
      if (reporters.byStaff() || !reporters.bySubject()) {
        origins.add(Origin.INVESTIGATOR);
      }
      if (reporters.bySubject()) {
        origins.add(Origin.SUBJECT);
      }
    }
    if (column.origin() != Column.Origin.COLLECTED) {
      origins.add(Origin.bySponsor(column.origin()));
    }
    return origins;
  }

  private Item value(DatasetLayout layout, Column result, DatasetStats.Topic topic) {
    Dataset dataset = layout.dataset();
    String name = dataset.name() + "." + result.name() + "." + topic.code();
    Values known =
        study.provenance().of(dataset.domain() + "." + result.name() + "." + topic.code());
    Column column = result;
    List<Choice> choices = known.choices();
    if (dataset.isSupplemental()) {
      Column listed = study.qualifiers().get(dataset.parent() + "." + topic.code());
      column = (listed == null ? result : listed).withOrigin(topic.source());
      choices = topic.isAmong(choices.stream().map(Choice::result).toList()) ? choices : List.of();
    }
    column = known.method().isEmpty() ? column : column.derivedBy(known.method());
    ColumnStats stats = topic.result();
    // A qualifier of digits is more often a code than a number.
    String type =
        stats.isEmpty() || !stats.allNumbers() || !dataset.has("--TESTCD")
            ? "text"
            : stats.allIntegers() ? "integer" : "float";
    return new Item(
        "IT." + name,
        column.named(result.name(), label(topic)),
        choices.isEmpty() ? type : UsedCodelists.dataType(choices, Choice::result),
        stats.length(),
        stats.decimals(),
        choices.isEmpty() ? "" : codelists.ofChoices(name, choices, Choice::result),
        lineage(
            layout,
            column.named(result.name(), ""),
            topic.code(),
            origins(column, known, dataset.isSupplemental() ? reporters(dataset) : known)),
        crfPages.of(dataset.name(), result.name(), topic.code()),
        topic.code(),
        false,
        List.of());
  }

  /** The values of --STRESC that are a choice's code, and so need their decodes. */
  private List<Item> scores(DatasetLayout layout, Column standard) {
    Dataset dataset = layout.dataset();
    String result = dataset.prefix() + "ORRES";
    List<Item> scores = new ArrayList<>();
    for (DatasetStats.Topic topic : layout.survey().topics()) {
      List<Choice> choices =
          study.provenance().of(dataset.domain() + "." + result + "." + topic.code()).choices();
      if (choices.stream().allMatch(choice -> choice.standard().equals(choice.decode()))) {
        continue;
      }
      String name = dataset.name() + "." + standard.name() + "." + topic.code();
      int longest = choices.stream().mapToInt(choice -> choice.standard().length()).max().orElse(1);
      scores.add(
          new Item(
              "IT." + name,
              standard.named(standard.name(), label(topic)),
              UsedCodelists.dataType(choices, Choice::standard),
              Math.min(longest, layout.length(standard)),
              0,
              codelists.ofChoices(name, choices, Choice::standard),
              new Lineage(
                  List.of(Origin.bySponsor(Column.Origin.DERIVED)),
                  "The score or code of the choice in " + result + ".",
                  ""),
              List.of(),
              topic.code(),
              false,
              List.of()));
    }
    return scores;
  }

  private static String label(DatasetStats.Topic topic) {
    return (topic.label().isEmpty() ? topic.code() : topic.label())
        + (topic.units().isEmpty() ? "" : " (" + String.join(", ", topic.units()) + ")");
  }
}

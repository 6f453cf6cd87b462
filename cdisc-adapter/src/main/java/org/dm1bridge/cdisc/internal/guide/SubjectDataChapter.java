package org.dm1bridge.cdisc.internal.guide;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Lineage.Origin;
import org.dm1bridge.cdisc.internal.define.DefineContent;
import org.dm1bridge.cdisc.internal.define.DefineContent.Group;
import org.dm1bridge.cdisc.internal.define.DefineContent.Item;
import org.dm1bridge.cdisc.internal.guide.WordDocument.Table;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/** The guide's chapter on the subjects' datasets. */
final class SubjectDataChapter {
  private static final int MOST_NAMES = 40;

  private final WordDocument guide;
  private final List<Group> groups;
  private final List<Group> parents;
  private final Study settings;
  private final List<TableRow> notes;

  SubjectDataChapter(
      WordDocument guide, DefineContent definitions, Study settings, MappingFiles files) {
    notes = files.rows("cdisc/define/notes.csv");
    this.guide = guide;
    this.settings = settings;
    groups = definitions.groups();
    parents =
        groups.stream()
            .filter(group -> !isTrialDesign(group) && !group.dataset().isSupplemental())
            .toList();
  }

  static boolean isTrialDesign(Group group) {
    return group.dataset().observationClass().equals("Trial Design");
  }

  static String size(Group group) {
    long rows = group.layout().survey().rows();
    return "%s has %s record%s."
        .formatted(group.dataset().file(), WordDocument.number(rows), rows == 1 ? "" : "s");
  }

  void write(DataFlowSections flow) {
    guide.heading(1, "Subject Data Description");
    overview();
    flow.writeFlow();
    flow.writePrivacy();
    guide.heading(2, "Annotated CRFs");
    guide.paragraph(
        "acrf.pdf shows each question with the SDTM variable that it fills, and define.xml links the variables whose origin is Collected to its pages. It was generated: from the study's form definitions where the source has them, and otherwise as a form for each domain, which nobody filled in.");
    guide.request("explain any field that is marked NOT SUBMITTED");
    guide.heading(2, "SDTM Subject Domains");
    Table table =
        guide.table(
            List.of("Dataset", "Label", "Class", "Records", "Qualifiers in"), 2, 7, 3, 2, 3);
    for (Group group : parents) {
      Dataset dataset = group.dataset();
      Group qualifiers = qualifiersOf(dataset);
      table.row(
          dataset.name(),
          dataset.label(),
          dataset.observationClass(),
          group.layout().survey().rows(),
          qualifiers == null ? "" : qualifiers.dataset().name());
    }
    guide.request("say which datasets hold efficacy data, and which safety data");
    parents.forEach(this::describe);
  }

  private void overview() {
    guide.heading(2, "Overview");
    for (Group group : groups) {
      for (Item item : group.items()) {
        if (group.dataset().name().equals("DM") && item.name().equals("RFSTDTC")) {
          guide.paragraph(
              item.empty()
                  ? "No subject has a reference date (RFSTDTC), so there are no study days."
                  : "Study days count from RFSTDTC. Where the source does not give that variable, it is %s."
                      .formatted(referenceDate()));
        }
      }
    }
    guide.paragraph(
        "No date is imputed, and a partial date stays partial. Times are local: where the source gives no offset, they are taken to be in %s. A domain without records is left out."
            .formatted(settings.timezone().getId().equals("Z") ? "UTC" : settings.timezone()));
    if (settings.clinicalQualifiers()) {
      guide.paragraph(
          "The supplemental datasets keep only the qualifiers that an analysis needs. The others are counted as unmapped below.");
    }
    guide.request(
        "say whether the study is ongoing and when the data was cut, whether screen failures and adjudicated data are included, and which analysis datasets draw on these");
  }

  private String referenceDate() {
    String setting = settings.referenceDate();
    return setting == null
        ? "the date of enrolment, or else of the last encounter"
        : Character.isDigit(setting.charAt(0))
            ? setting + " for every subject"
            : "the date of the subject's " + setting.replace('-', ' ');
  }

  private @Nullable Group qualifiersOf(Dataset parent) {
    return groups.stream()
        .filter(group -> group.dataset().isSupplemental())
        .filter(group -> group.dataset().parent().equals(parent.name()))
        .findFirst()
        .orElse(null);
  }

  private void describe(Group group) {
    Dataset dataset = group.dataset();
    guide.heading(3, dataset.name() + " – " + dataset.label());
    List<String> keys = dataset.keys().stream().filter(dataset::has).toList();
    guide.paragraph(
        size(group)
            + (keys.isEmpty() ? "" : " The keys are " + String.join(", ", keys) + ".")
            + (group.isKeyedBySequence()
                ? " The sequence number is among them, since some records agree in all other keys."
                : ""));
    listed("These variables are empty in every record: ", group.items(), Item::empty);
    listed(
        "The subject, or someone for them, reported ",
        group.results(),
        item -> item.origins().stream().anyMatch(Origin::isSubject));
    for (Item result : group.results()) {
      if (result.isDerived()) {
        guide.bullet(result.name() + " is derived. " + result.method());
      }
    }
    Group qualifiers = qualifiersOf(dataset);
    if (qualifiers != null) {
      notes.stream()
          .filter(note -> applies(note, dataset.prefix(), qualifiers))
          .forEach(note -> guide.bullet(note.get("note")));
      guide.paragraph(size(qualifiers) + " They hold these qualifiers:");
      Table table = guide.table(List.of("QNAM", "Description", "Origin"), 2, 6, 2);
      for (Item item : qualifiers.results()) {
        table.row(
            item.name(),
            item.column().label(),
            item.origins().stream().map(Origin::type).distinct().collect(Collectors.joining(", ")));
      }
    }
  }

  /** Whether a dataset has one of a note's qualifiers, with one of its values if it lists any. */
  private static boolean applies(TableRow note, String prefix, Group qualifiers) {
    List<String> names = List.of(StringUtils.split(note.get("qualifiers").replace("--", prefix)));
    List<String> values = List.of(StringUtils.split(note.get("values")));
    return qualifiers.layout().survey().topics().stream()
        .filter(qualifier -> names.contains(qualifier.code()))
        .anyMatch(
            qualifier ->
                values.isEmpty() || values.stream().anyMatch(qualifier.values()::contains));
  }

  private void listed(String start, List<Item> items, Predicate<Item> which) {
    List<String> names = items.stream().filter(which).map(Item::name).toList();
    if (!names.isEmpty()) {
      int more = names.size() - MOST_NAMES;
      guide.bullet(
          start
              + StringUtils.join(names.subList(0, Math.min(names.size(), MOST_NAMES)), ", ")
              + (more > 0 ? " and " + more + " more, which define.xml lists." : "."));
    }
  }
}

package org.dm1bridge.core.internal.report;

import static com.google.common.base.Strings.nullToEmpty;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingLabels;
import org.dm1bridge.core.spi.finding.Remedies;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.finding.SourceLabels;

/**
 * One line of the page: the findings of one kind, which opens to their fields and cases.
 *
 * @param code the codes of its findings
 * @param message what all of them say
 * @param where the first few of its fields
 * @param remedies HTML that says where they are mended
 * @param moreFields how many fields are not among the sections
 * @param more how many findings are not among the cases
 */
record FindingLine(
    String severity,
    String code,
    String message,
    String where,
    long count,
    List<String> remedies,
    List<Section> sections,
    long moreFields,
    long more,
    boolean open) {
  private static final int FIELDS_NAMED = 3;
  private static final int MOST_REMEDIES = 3;
  private static final String UNASKED =
      "The forms do not give some details that a medical record can hold, such as a standard code or whether a condition is still active. Nothing needs doing.";

  /** The labels and lists in a message may hold full stops, but seldom before a capital. */
  private static final Splitter SENTENCES = Splitter.on(Pattern.compile("(?<=\\.) (?=[A-Z0-9])"));

  /**
   * The findings of one field.
   *
   * @param variable the SDTM variable or FHIR element, where that is not the field itself
   * @param note what their message says beyond the line's
   * @param remedy HTML for a link to this field, or ""
   */
  record Section(
      FieldName field,
      String form,
      String variable,
      String note,
      String remedy,
      long count,
      List<Case> cases) {
    String variableLabel() {
      return VariableLabels.of(variable);
    }

    boolean titled() {
      return !(field.name() + form + note).isEmpty();
    }
  }

  /** Where a finding applies. Its note is "" unless its message is not its section's. */
  record Case(
      SubjectName subject,
      FindingLabels labels,
      String value,
      String file,
      String line,
      String note) {
    boolean isKnown() {
      return !(subject.name() + value + file).isEmpty();
    }
  }

  /**
   * The line of some groups of findings.
   *
   * @param ungrouped further findings of the kind, which are in no one field
   */
  static FindingLine of(
      List<Totals.Group> groups,
      List<Totals.Group> ungrouped,
      SourceLabels labels,
      int mostFields,
      int mostCases,
      boolean open) {
    List<Totals.Group> all = byForm(groups, labels);
    all.addAll(ungrouped);
    Finding first = all.get(0).first();
    List<String> shared = new ArrayList<>(SENTENCES.splitToList(first.message()));
    all.stream()
        .flatMap(group -> group.places().stream().map(Finding::message))
        .distinct()
        .forEach(message -> shared.retainAll(SENTENCES.splitToList(message)));
    Map<RemedyMark, RemedyMark> remedies = new LinkedHashMap<>();
    all.forEach(
        group ->
            remedies.merge(markOf(group, labels).general(), markOf(group, labels), RemedyMark::or));

    List<Section> sections = new ArrayList<>();
    int shown = Math.min(mostFields, all.size());
    int left = mostCases;
    int each = casesEach(all.subList(0, shown), mostCases);
    long unlisted = 0;
    for (Totals.Group group : all.subList(0, shown)) {
      int most = Math.min(left, each);
      Section section =
          section(group, sections.size() < groups.size(), shared, labels, most, all.size() > 1);
      sections.add(section);
      left -= section.cases().size();
      unlisted +=
          section.cases().isEmpty() && most > 0 ? 0 : group.count() - section.cases().size();
    }
    unlisted += all.stream().skip(shown).mapToLong(Totals.Group::count).sum();
    return new FindingLine(
        first.severity().code(),
        all.stream()
            .map(group -> group.first().code())
            .distinct()
            .collect(Collectors.joining(", ")),
        heading(first, shared),
        where(groups, labels),
        all.stream().mapToLong(Totals.Group::count).sum(),
        remedies.values().stream()
            .map(RemedyMark::advice)
            .filter(html -> !html.isEmpty())
            .limit(MOST_REMEDIES)
            .toList(),
        sections.stream().filter(one -> !one.cases().isEmpty() || one.titled()).toList(),
        all.size() - shown,
        unlisted,
        open);
  }

  /** The groups with those of one form together, and otherwise as they were met. */
  private static List<Totals.Group> byForm(List<Totals.Group> groups, SourceLabels labels) {
    Map<String, List<Totals.Group>> forms = new LinkedHashMap<>();
    for (Totals.Group group : groups) {
      String form = FindingLabels.of(group.first(), labels).form();
      forms.computeIfAbsent(form, first -> new ArrayList<>()).add(group);
    }
    return forms.values().stream()
        .flatMap(List::stream)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The most cases that any one field may show, so that all of them together fit. At least 1. */
  private static int casesEach(List<Totals.Group> groups, int most) {
    int each = 1;
    for (int shown = groups.size(); each < most; each++) {
      int next = each;
      shown += (int) groups.stream().filter(group -> group.places().size() > next).count();
      if (shown > most) {
        break;
      }
    }
    return each;
  }

  /** Whether any case has a place, so that the table needs its head. */
  boolean hasCases() {
    return sections.stream().anyMatch(section -> !section.cases().isEmpty());
  }

  boolean hasEvents() {
    return sections.stream()
        .flatMap(section -> section.cases().stream())
        .anyMatch(one -> !(one.labels().event() + one.labels().instance()).isEmpty());
  }

  /** The number of the table's columns before its last. */
  int span() {
    return hasEvents() ? 3 : 2;
  }

  /** What the messages have in common, after a heading if they do not start alike. */
  private static String heading(Finding first, List<String> shared) {
    Remedy remedy = Remedies.of(first);
    if (remedy.scope() == Remedy.Scope.LISTED) {
      return remedy.heading();
    }
    String opening = SENTENCES.split(first.message()).iterator().next();
    String own = isUnasked(first) ? UNASKED : remedy.heading();
    String general = own.isEmpty() ? Remedies.meaningOf(first.code()) : own;
    String start = shared.contains(opening) ? "" : general.isEmpty() ? opening : general;
    return (start + " " + String.join(" ", shared)).strip();
  }

  /** Whether a finding is a note of something that only FHIR output would want. */
  static boolean isUnasked(Finding finding) {
    return finding.severity() == Severity.INFO && Remedies.of(finding).scope() == Remedy.Scope.FHIR;
  }

  private static FieldName fieldOf(Finding finding, SourceLabels labels) {
    String column = FindingLabels.of(finding, labels).column();
    return FieldName.of(column.isEmpty() ? nullToEmpty(finding.field()) : column, labels);
  }

  private static String where(List<Totals.Group> groups, SourceLabels labels) {
    List<String> fields =
        groups.stream()
            .map(group -> fieldOf(group.first(), labels))
            .filter(
                field -> !field.name().isEmpty() && !isHidden(field.name(), groups.get(0).first()))
            .distinct()
            .map(FieldName::words)
            .toList();
    // A label may have commas of its own.
    return String.join(" · ", fields.subList(0, Math.min(FIELDS_NAMED, fields.size())))
        + (fields.size() > FIELDS_NAMED
            ? " · and " + (fields.size() - FIELDS_NAMED) + " more"
            : "");
  }

  /** A FHIR element means nothing to someone whose forms the message already speaks of. */
  private static boolean isHidden(String name, Finding finding) {
    return name.equals(finding.field()) && Remedies.of(finding).wording().equals(finding.message());
  }

  private static RemedyMark markOf(Totals.Group group, SourceLabels labels) {
    return RemedyMark.of(group.first(), fieldOf(group.first(), labels), labels);
  }

  private static Section section(
      Totals.Group group,
      boolean ofOneField,
      List<String> shared,
      SourceLabels labels,
      int most,
      boolean linked) {
    Finding first = group.first();
    List<Case> cases =
        group.places().stream()
            .limit(most)
            .map(place -> caseOf(place, ofOneField ? "" : noteOf(place, shared, labels), labels))
            .filter(Case::isKnown)
            .toList();
    if (!ofOneField) {
      return new Section(
          FieldName.of("", labels), "", "", "Other fields", "", group.count(), cases);
    }
    FieldName found = fieldOf(first, labels);
    FieldName field = isHidden(found.name(), first) ? FieldName.of("", labels) : found;
    String variable = nullToEmpty(first.field());
    // Findings of no one field may be in several forms.
    boolean oneForm =
        group.places().stream()
                .map(place -> FindingLabels.of(place, labels).form())
                .distinct()
                .count()
            == 1;
    return new Section(
        field,
        oneForm ? FindingLabels.of(first, labels).form() : "",
        variable.equals(field.name()) || !VariableLabels.isVariable(variable) ? "" : variable,
        beyond(first, shared),
        linked ? markOf(group, labels).ofRow() : "",
        group.count(),
        cases);
  }

  private static String beyond(Finding finding, List<String> shared) {
    return SENTENCES
        .splitToStream(finding.message())
        .filter(sentence -> !shared.contains(sentence))
        .collect(Collectors.joining(" "));
  }

  private static String noteOf(Finding finding, List<String> shared, SourceLabels labels) {
    return (fieldOf(finding, labels).words() + " " + beyond(finding, shared)).strip();
  }

  private static Case caseOf(Finding finding, String note, SourceLabels labels) {
    return new Case(
        SubjectName.of(finding),
        FindingLabels.of(finding, labels),
        nullToEmpty(finding.value()),
        nullToEmpty(finding.file()),
        finding.line() == 0 ? "" : Integer.toString(finding.line()),
        note);
  }
}

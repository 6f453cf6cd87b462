package org.dm1bridge.cdisc.internal.sdtm.row;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DiagnosticReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Puts the name of a report, or of a panel that has no result, on the rows of what it groups. */
final class PanelNames {
  private static final List<String> COLUMNS = List.of("--PANEL1", "--PANEL2", "--PANEL3");
  private static final List<String> DATES = List.of("--PNLDT1", "--PNLDT2", "--PNLDT3");

  private final SubjectRows rows;
  private final List<Group> groups = new ArrayList<>(0);

  /** A report or panel, with the members that are as deep as the names have got. */
  private static final class Group {
    final Resource resource;
    final CodeableConcept name;
    final @Nullable Type time;
    final Set<Resource> seen = Sets.newIdentityHashSet();
    List<Reference> members;

    Group(Resource resource, CodeableConcept name, @Nullable Type time, List<Reference> members) {
      this.time =
          time instanceof Period period
              ? (period.hasStartElement() ? period.getStartElement() : null)
              : time;
      this.resource = resource;
      this.name = name;
      this.members = members;
    }
  }

  PanelNames(SubjectRows rows) {
    this.rows = rows;
  }

  /** Notes a resource that was offered to the tables, if it groups others. */
  void note(Resource resource) {
    boolean rowless = rows.of(resource) == null;
    if (resource instanceof DiagnosticReport report) {
      groups.add(new Group(report, report.getCode(), report.getEffective(), report.getResult()));
      if (rowless) {
        rows.explain(
            report,
            report.hasResult()
                ? "it only groups results"
                : "it has no coded conclusion, and none of its results was converted");
      }
    } else if (rowless && resource instanceof Observation panel && panel.hasHasMember()) {
      groups.add(new Group(panel, panel.getCode(), panel.getEffective(), panel.getHasMember()));
      rows.explain(panel, "it only groups results");
    }
  }

  /** Names the members, then the members of those, so that a row's nearest group comes first. */
  void apply() {
    if (groups.isEmpty()) {
      return;
    }
    ListMultimap<Resource, SdtmRow> byResource =
        MultimapBuilder.hashKeys().arrayListValues(1).build();
    rows.all().forEach(row -> byResource.put(row.resource(), row));
    while (!groups.isEmpty()) {
      for (Group group : groups) {
        List<Reference> deeper = new ArrayList<>(0);
        for (Reference reference : group.members) {
          if (rows.record().resolve(reference.getReference()) instanceof Observation member
              && group.seen.add(member)) {
            byResource.get(member).forEach(row -> name(row, group));
            deeper.addAll(member.hasHasMember() ? member.getHasMember() : List.of());
          }
        }
        group.members = deeper;
      }
      groups.removeIf(group -> group.members.isEmpty());
    }
  }

  private void name(SdtmRow row, Group group) {
    String text = CodeableConcepts.label(group.name).strip();
    for (int i = 0; i < COLUMNS.size() && !text.isEmpty(); i++) {
      if (!row.has(COLUMNS.get(i))) {
        row.fill(COLUMNS.get(i), text, new TargetCell(text, group.resource, group.name, "code"));
        date(row, DATES.get(i), group);
        return;
      }
    }
  }

  /** A date that the row has itself goes without saying. */
  private void date(SdtmRow row, String column, Group group) {
    if (group.time instanceof BaseDateTimeType time && time.getValue() != null) {
      String text = Times.siteTime(time, rows.study().timezone());
      row.fill(column, text, new TargetCell(text, group.resource, time, "effective"));
      if (text.equals(row.get("--DTC"))) {
        row.set(column, "");
      }
    }
  }
}

package org.dm1bridge.cdisc.internal.crosswalk;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crosswalk.Destination.Kind;
import org.dm1bridge.cdisc.internal.crosswalk.FilledCells.Use;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.fieldmap.MappedVariable;
import org.dm1bridge.cdisc.internal.sdtm.fieldmap.Topic;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.hl7.fhir.r4.model.CodeableConcept;

/** Follows a field of the field map to its targets, and to what the run derived from them. */
final class MapTracer {
  private final WrittenCells written;
  private final Tabulator tabulator;
  private final FieldMap map;
  private final ListMultimap<String, MappedVariable> byColumn = ArrayListMultimap.create();
  private final Set<List<String>> claims = new HashSet<>();

  /** Compiles the run's map for the fields that no table places. */
  MapTracer(WrittenCells written, Tabulator tabulator, List<FormField> fields, Run run) {
    this.written = written;
    this.tabulator = tabulator;
    map = run.fieldMap();
    if (!map.isEmpty()) {
      for (MappedVariable one : MappedVariable.allOf(fields, tabulator, run)) {
        byColumn.put(one.column(), one);
        claims.add(List.of(one.domain().name(), one.row(), one.variable()));
      }
    }
  }

  /** None if the map leaves the field an ordinary answer. */
  List<Destination> trace(String form, StudyForm.Field field) {
    List<Destination> found = new ArrayList<>(column(form, field, field.name()));
    for (String box :
        field.get("type").equals("checkbox") ? field.choices().keySet() : Set.<String>of()) {
      String column = FormField.checkboxColumn(field.name(), box);
      for (Destination one : column(form, field, column)) {
        found.add(map.rowOf(column) == null ? one : one.withRemark("choice " + box));
      }
    }
    return found;
  }

  private List<Destination> column(String form, StudyForm.Field field, String column) {
    List<Destination> found = new ArrayList<>();
    byColumn.get(column).forEach(mapped -> found.addAll(variable(form, mapped)));
    FieldMapping row = map.rowOf(column);
    boolean date = field.get("validation").startsWith("date");
    for (FieldTarget target : row == null ? List.<FieldTarget>of() : row.targets()) {
      if (target == FieldTarget.Role.ENROLMENT_DATE) {
        found.addAll(role("DM", "RFSTDTC", "Patient", use -> true));
      } else if (target == FieldTarget.Role.VISIT_DATE) {
        found.addAll(role("SV", "SVSTDTC", "Encounter", use -> true));
        found.addAll(role("SV", "SVENDTC", "Encounter", use -> true));
      } else if (target == FieldTarget.Role.WITHDRAWAL) {
        found.addAll(consent(date ? "DSSTDTC" : "DSTERM", true));
      } else if (target instanceof FieldTarget.Consent consent) {
        found.addAll(consent(consent.purpose(), date));
      }
    }
    return found;
  }

  /** Consent to the study itself makes a row, and each purpose has a qualifier of that row. */
  private List<Destination> consent(Purpose purpose, boolean date) {
    List<Destination> found = new ArrayList<>();
    if (purpose == Purpose.CORE) {
      found.addAll(consent(date ? "DSSTDTC" : "DSTERM", false));
    }
    Domain disposition = tabulator.domains().named("DS");
    for (Variable variable : disposition == null ? List.<Variable>of() : disposition.variables()) {
      if (variable.column().fhirPaths().stream()
          .anyMatch(path -> path.contains("#" + purpose.code() + "'"))) {
        found.addAll(consent(variable.name(), false));
      }
    }
    return found;
  }

  private List<Destination> consent(String variable, boolean withdrawal) {
    return role(
        "DS", variable, "Consent", use -> use.cell().path().contains("withdrawal") == withdrawal);
  }

  private List<Destination> role(String name, String variable, String type, Predicate<Use> own) {
    Domain domain = tabulator.domains().named(name);
    if (domain == null) {
      return List.of();
    }
    List<Use> uses =
        written.all().stream().filter(use -> use.source().type().equals(type)).filter(own).toList();
    List<Destination> found = new ArrayList<>();
    found.add(Destination.of(domain, variable, Kind.ANSWER, ""));
    for (Use use : sharingElements(domain, variable, uses)) {
      if (!use.cell().variable().equals(variable)) {
        found.add(written.destination(use, ""));
      }
    }
    return found;
  }

  private List<Destination> variable(String form, MappedVariable mapped) {
    Domain domain = mapped.domain();
    String name = mapped.variable();
    String prefix = domain.template().prefix();
    List<Use> uses =
        domain.name().equals("DM")
            ? written.from(form, "Patient")
            : written.fromMappedRow(form, domain.name(), mapped.row());
    String topic = topicOf(mapped, uses);
    Destination own = Destination.of(domain, name, Kind.ANSWER, topic);
    List<Destination> found = new ArrayList<>(List.of(own));
    for (Use use : sharingElements(domain, name, uses)) {
      String other = use.cell().variable();
      if (other.equals(name)) {
        found.add(own.withTest(use.source().test()));
      } else if (!use.cell().omitted() && !isClaimed(mapped, other)) {
        found.add(Destination.of(written.domainOf(use), other, Kind.FOLLOWS, topic));
      }
    }
    uses.stream()
        .map(use -> use.cell().variable())
        .filter(other -> takesOver(other, name) && !isClaimed(mapped, other))
        .forEach(other -> found.add(Destination.of(domain, other, Kind.ANSWER, topic)));
    if (name.equals(prefix + "STAT")) {
      // A test that was done shows by its result.
      sharingElements(domain, prefix + "ORRES", uses)
          .forEach(
              use -> found.add(Destination.of(domain, use.cell().variable(), Kind.UNSAID, topic)));
    }
    Map<String, String> constants = new TreeMap<>(mapped.constants());
    constants.keySet().removeAll(Set.copyOf(List.of(name, domain.topic(), prefix + "TEST")));
    constants.forEach(
        (other, text) -> {
          if (!isClaimed(mapped, other)) {
            found.add(Destination.of(domain, other, Kind.FOLLOWS, topic).withValue(text));
          }
        });
    return found;
  }

  /**
   * Several ticked boxes give numbered qualifiers, and a dose that is no number goes to its text.
   */
  private static boolean takesOver(String other, String variable) {
    String stem = StringUtils.left(variable, 7);
    return (other.startsWith(stem) && StringUtils.isNumeric(other.substring(stem.length())))
        || (variable.endsWith("DOSE") && other.endsWith("DOSTXT"));
  }

  /** Whether a field fills this variable of the same row. */
  private boolean isClaimed(MappedVariable mapped, String variable) {
    return claims.contains(List.of(mapped.domain().name(), mapped.row(), variable));
  }

  /** The cells that were read from the same elements as a variable, its own among them. */
  private static List<Use> sharingElements(Domain domain, String variable, List<Use> uses) {
    Set<List<String>> elements =
        uses.stream()
            .filter(use -> use.source().domain().equals(domain.name()))
            .filter(use -> use.cell().variable().equals(variable) && !use.cell().omitted())
            .map(MapTracer::elementOf)
            .collect(Collectors.toSet());
    return uses.stream().filter(use -> elements.contains(elementOf(use))).toList();
  }

  /** What no element holds has an extension of its own, though all have one path. */
  private static List<String> elementOf(Use use) {
    boolean carried = use.cell().path().equals(SourceOverride.PATH);
    return List.of(
        use.source().form(),
        use.source().slot(),
        carried ? use.cell().variable() : use.cell().path());
  }

  /** The row's fixed term, or its test code as it was written. */
  private String topicOf(MappedVariable mapped, List<Use> uses) {
    Topic topic = mapped.topic();
    Domain domain = mapped.domain();
    if (topic == null) {
      return "";
    }
    String stated = topic.cells().get(domain.topic());
    if (stated != null || !domain.isFindings()) {
      return stated != null ? stated : topic.name();
    }
    if (!uses.isEmpty()) {
      return uses.get(0).source().test();
    }
    CodeableConcept test = new CodeableConcept().setText(topic.name());
    return written.codeOf(tabulator.tests().identify(test, domain.name()), domain);
  }
}

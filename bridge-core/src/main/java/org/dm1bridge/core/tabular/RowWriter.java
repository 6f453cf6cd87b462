package org.dm1bridge.core.tabular;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.PathScope;
import org.dm1bridge.core.tabular.path.PutResult;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Writes one table row into a subject's record.
 *
 * <p>A slot's resource is made once one of its own columns has a value. A column that several slots
 * share, such as an assessment's date, makes none by itself. The caller decides what becomes of the
 * cells that were not {@linkplain #isPlaced placed}.
 */
public final class RowWriter {
  private final MappingTable table;
  private final Map<String, SourceCell> cells;
  private final RowOrigin origin;
  private final SubjectRecord record;
  private final Study study;
  private final PathScope scope;
  private final UnaryOperator<String> texts = this::text;
  private final Map<String, Resource> resources = new LinkedHashMap<>();
  private final Set<String> placed = new HashSet<>();
  private final List<Resource> holders = new ArrayList<>();
  private final Map<String, InvalidValueException> failures = new HashMap<>();

  /** A writer for the row with these non-empty cells, whose keys the origin gives. */
  public RowWriter(
      MappingTable table,
      Map<String, SourceCell> cells,
      RowOrigin origin,
      SubjectRecord record,
      Study study) {
    this.table = table;
    this.cells = cells;
    this.origin = origin;
    this.record = record;
    this.study = study;
    scope = new PathScope(record, null);
  }

  /** Has a slot's rows write into a resource that the caller made, and will add to the record. */
  public void provide(String slot, Resource resource) {
    resources.put(slot, resource);
  }

  /** Makes a slot's resource even if no cell goes into it. A Patient slot gets the subject's. */
  public Resource require(ResourceSlot slot) {
    Resource resource =
        slot.type.is(Patient.class) ? record.patient() : add(slot, (Resource) slot.type.create());
    resources.put(slot.name, resource);
    return resource;
  }

  /** Writes those of the wanted slots that accept the row. */
  public void write(Predicate<ResourceSlot> wanted) {
    List<ResourceSlot> written = new ArrayList<>();
    for (ResourceSlot slot : table.slots()) {
      if (wanted.test(slot) && slot.accepts(texts) && writeSlot(slot)) {
        written.add(slot);
      }
    }
    written.forEach(this::link);
  }

  /** Whether the cell is in an element from which it can be read back. */
  public boolean isPlaced(String column) {
    return placed.contains(column);
  }

  /** Notes on the row's resources that a column has a cell which is not in its element. */
  public void markUnread(String column) {
    for (Map.Entry<String, Resource> made : resources.entrySet()) {
      Set<String> paths = new LinkedHashSet<>();
      for (MappingRule rule : Objects.requireNonNull(table.slot(made.getKey())).columns) {
        if (rule.column().equals(column)
            && rule.path() != null
            && rule.direction() == Direction.BOTH) {
          paths.add(String.valueOf(rule.path()));
        }
      }
      DomainResource resource = (DomainResource) made.getValue();
      paths.forEach(path -> resource.addExtension(Fhir.UNREAD, new StringType(path)));
    }
  }

  /** Whether any cell was placed in this resource. */
  public boolean hasPlacedIn(Resource resource) {
    return holders.contains(resource);
  }

  /** Why a row that claims the cell could not place it, or null. */
  public @Nullable InvalidValueException failure(String column) {
    return placed.contains(column) ? null : failures.get(column);
  }

  /** The resources that the row went into, by slot. */
  public Map<String, Resource> resources() {
    return resources;
  }

  private String text(String column) {
    SourceCell cell = cells.get(column);
    return cell == null ? "" : cell.text();
  }

  private boolean writeSlot(ResourceSlot slot) {
    Resource given = slot.type.is(Patient.class) ? record.patient() : resources.get(slot.name);
    if (given == null && !hasOwnValue(slot)) {
      return false;
    }
    Resource resource = given != null ? given : (Resource) slot.type.create();
    Converter.Context context = new Converter.Context(record, study, resource, texts);
    List<Pending> pending = convert(slot, context);
    boolean provided = resources.containsKey(slot.name);
    if (!provided
        && pending.stream().noneMatch(one -> given != null || table.makesResource(one.rule()))) {
      return false;
    }
    if (given == null) {
      add(slot, resource);
    }
    resources.put(slot.name, resource);
    constants(slot, resource, false);
    pending.forEach(one -> put(one, resource));
    constants(slot, resource, true);
    return true;
  }

  /** Gives a new resource its id, origin and subject, and adds it to the record. */
  private Resource add(ResourceSlot slot, Resource resource) {
    RowOrigin own = origin.withSlot(slot.name);
    resource.setId(record.idFor(own));
    ((DomainResource) resource).addExtension(own.toExtension());
    if (slot.subject != null) {
      slot.subject.put(resource, Fhir.reference(record.patient()), scope);
    }
    record.add(resource);
    return resource;
  }

  private boolean hasOwnValue(ResourceSlot slot) {
    for (MappingRule rule : slot.rules) {
      if (rule.converter() != null
          && (rule.column().isEmpty() || cells.containsKey(rule.column()))
          && table.makesResource(rule)) {
        return true;
      }
    }
    return false;
  }

  private record Pending(MappingRule rule, Base element) {}

  private List<Pending> convert(ResourceSlot slot, Converter.Context context) {
    List<Pending> pending = new ArrayList<>();
    for (MappingRule rule : slot.rules) {
      String text = rule.column().isEmpty() ? rule.value() : text(rule.column());
      if (rule.converter() == null
          || !rule.direction().writes()
          || text.isEmpty()
          || !rule.appliesTo(texts)) {
        continue;
      }
      try {
        Base element = rule.toElement(text, context);
        if (element != null) {
          pending.add(new Pending(rule, element));
        }
      } catch (InvalidValueException bad) {
        if (rule.direction() != Direction.IMPLIED) {
          failures.putIfAbsent(rule.column(), bad);
        }
      }
    }
    return pending;
  }

  private void put(Pending pending, Resource resource) {
    MappingRule rule = pending.rule();
    ElementPath path = Objects.requireNonNull(rule.path());
    PutResult result = path.put(resource, pending.element(), scope);
    SourceCell cell = cells.get(rule.column());
    if (cell == null) {
      return;
    }
    if (result != PutResult.WRITTEN) {
      failures.putIfAbsent(
          rule.column(),
          result == PutResult.BACKWARDS
              ? new InvalidValueException(
                  "end-before-start", "This period ends before it starts. Check both dates.")
              : new InvalidValueException(
                  "conflicting-values",
                  "Another field already gives this %s its %s. Clear the one that does not apply."
                      .formatted(resource.fhirType(), path)));
      return;
    }
    if (rule.direction() == Direction.BOTH || !table.isTwoWay(rule.column())) {
      placed.add(rule.column());
      holders.add(resource);
    }
    SourceValue value = cell.value();
    if (value == null) {
      return;
    }
    // A value that is merged into the resource itself is tied to its parts, and not to the whole.
    for (Base part :
        pending.element() instanceof Resource parts
            ? Elements.children(parts)
            : List.of(pending.element())) {
      record.ledger().place(value, Fate.MAPPED, resource, part, path.toString());
    }
    Finding doubt = Objects.requireNonNull(rule.converter()).doubt(cell.text());
    if (doubt != null && rule.direction() != Direction.IMPLIED) {
      record.report(value.locate(doubt.quoting(cell.text())));
    }
  }

  private void constants(ResourceSlot slot, Resource resource, boolean defaults) {
    for (MappingRule rule : slot.fixed) {
      if (rule.literal() == null
          || !rule.direction().writes()
          || (rule.direction() == Direction.DEFAULT) != defaults
          || !rule.appliesTo(texts)) {
        continue;
      }
      ElementPath path = Objects.requireNonNull(rule.path());
      if (!defaults || path.select(resource, scope).isEmpty()) {
        path.put(resource, rule.literal().toElement(), scope);
      }
    }
  }

  /** Writes the references between the row's resources, which a constant names by slot. */
  private void link(ResourceSlot slot) {
    for (MappingRule rule : slot.fixed) {
      Resource target =
          rule.value().equals("Patient") ? record.patient() : resources.get(rule.value());
      if (rule.literal() == null
          && rule.converter() == null
          && target != null
          && rule.direction().writes()
          && rule.appliesTo(texts)) {
        Objects.requireNonNull(rule.path())
            .put(Objects.requireNonNull(resources.get(slot.name)), Fhir.reference(target), scope);
      }
    }
  }
}

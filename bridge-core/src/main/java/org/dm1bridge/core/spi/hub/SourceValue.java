package org.dm1bridge.core.spi.hub;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.FindingSource;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One line of the ledger: a source cell or resource, its fate, and where it went. It gives out no
 * content.
 */
public final class SourceValue {
  /** A place in the hub that holds a value. A value's homes form a chain, since most have one. */
  public static final class Home {
    private final SourceValue value;
    private final Resource resource;
    private final String path;
    private @Nullable Home next;

    private Home(SourceValue value, Resource resource, String path) {
      this.value = value;
      this.resource = resource;
      this.path = path;
    }

    SourceValue value() {
      return value;
    }

    public Resource resource() {
      return resource;
    }

    public String path() {
      return path;
    }
  }

  /**
   * A cell of a tabular target that the value went to.
   *
   * @param seq the row's sequence number or repeat instance, or ""
   * @param variable "" for a value that the dataset only implies
   */
  public record Delivery(
      Resource resource, String path, String dataset, String seq, String variable) {}

  /** A free text within this value, and whether a cell of a tabular target took it. */
  static final class FreeText {
    final FreeTextField field;
    final String text;
    boolean delivered;

    FreeText(FreeTextField field, String text) {
      this.field = field;
      this.text = text;
    }
  }

  private final String file;
  private final int line;
  private final String group;
  private final String field;
  private @Nullable FindingSource row;
  private @Nullable Home home;
  List<Delivery> deliveries = List.of();
  List<FreeText> freeTexts = List.of();
  private List<Base> inCells = List.of();
  private List<UnmappedElement> lacking = List.of();

  /** Whether its element only implies it, as a ticked box's term implies the unticked boxes. */
  boolean implied;

  Fate fate = Fate.UNMAPPED;
  String reason = "";

  SourceValue(String file, int line, String group, String field) {
    this.file = file;
    this.line = line;
    this.group = group;
    this.field = field;
  }

  public String file() {
    return file;
  }

  public int line() {
    return line;
  }

  /** The form, dataset or resource type that it came in. */
  public String group() {
    return group;
  }

  public String field() {
    return field;
  }

  public Fate fate() {
    return fate;
  }

  /** Why it did not go through as it was, in a few fixed words, or "". */
  public String reason() {
    return reason;
  }

  public @Nullable Home firstHome() {
    return home;
  }

  public List<Home> homes() {
    List<Home> homes = new ArrayList<>(1);
    for (Home next = home; next != null; next = next.next) {
      homes.add(next);
    }
    return homes;
  }

  Home addHome(Resource resource, String path) {
    Home added = new Home(this, resource, path);
    Home last = home;
    while (last != null && last.next != null) {
      last = last.next;
    }
    if (last == null) {
      home = added;
    } else {
      last.next = added;
    }
    return added;
  }

  /** Takes a home away, and tells whether the value still had it. */
  boolean removeHome(Home lost) {
    if (lost.equals(home)) {
      home = lost.next;
      return true;
    }
    for (Home before = home; before != null; before = before.next) {
      if (lost.equals(before.next)) {
        before.next = lost.next;
        return true;
      }
    }
    return false;
  }

  public List<Delivery> deliveries() {
    return deliveries;
  }

  /** Gives the value a fate that takes it nowhere: withheld, rejected or unmapped. */
  public void stop(Fate end, String why) {
    fate = end;
    reason = why;
    home = null;
    deliveries = List.of();
  }

  /** Notes that the value was made less precise, if it is still on its way. */
  public void generalise(String why) {
    if (isCarried()) {
      fate = Fate.GENERALISED;
      reason = why;
    }
  }

  /** Notes that an element of this value, which is a whole resource, gave a cell. */
  public void gaveCell(Base element) {
    inCells = inCells.isEmpty() ? new ArrayList<>() : inCells;
    inCells.add(element);
  }

  /** The elements that gave a cell, if the value is a whole resource. */
  public List<Base> elementsInCells() {
    return inCells;
  }

  /** Notes the elements of this resource that gave no cell, and forgets those that did. */
  public void lacks(List<UnmappedElement> elements) {
    lacking = elements.isEmpty() ? List.of() : elements;
    inCells = List.of();
  }

  public List<UnmappedElement> unmappedElements() {
    return lacking;
  }

  /** Makes a resource unmapped although it gave cells, which still lead back to it. */
  public void fallShort(String why) {
    fate = Fate.UNMAPPED;
    reason = why;
  }

  /** Whether the value is on its way to the target. */
  public boolean isCarried() {
    return fate == Fate.MAPPED || fate == Fate.KEPT || fate == Fate.GENERALISED;
  }

  /** Notes that the value is free text, or as a resource holds some. */
  public void holds(FreeTextField where, String text) {
    freeTexts = freeTexts.isEmpty() ? new ArrayList<>(1) : freeTexts;
    freeTexts.add(new FreeText(where, text));
  }

  public boolean holdsFreeText() {
    return !freeTexts.isEmpty();
  }

  /** The fields of the free texts that reached the target, once for each text. */
  public List<FreeTextField> freeTextSent() {
    if (freeTexts.isEmpty() || (!isCarried() && deliveries.isEmpty())) {
      return List.of();
    }
    // A cell goes as a whole. Of a resource, a tabular target takes only some elements.
    boolean cell = !field.equals(group);
    return freeTexts.stream()
        .filter(text -> cell || deliveries.isEmpty() || text.delivered)
        .limit(cell ? 1 : freeTexts.size())
        .map(text -> text.field)
        .toList();
  }

  /** Notes the event and instance of a form's cell. The cells of a row share them. */
  public SourceValue inRow(FindingSource keys) {
    row = keys;
    return this;
  }

  /** Where in a project's forms the value was entered, or null if it came from none. */
  public @Nullable FindingSource source() {
    return row == null ? null : row.in(group, field);
  }

  /** The finding, at this value's file, line and field. */
  public Finding locate(Finding finding) {
    return finding
        .at(file, line)
        .from(source())
        .in(finding.field() == null ? field : finding.field());
  }
}

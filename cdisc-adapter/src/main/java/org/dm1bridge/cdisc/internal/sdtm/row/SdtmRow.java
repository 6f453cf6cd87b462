package org.dm1bridge.cdisc.internal.sdtm.row;

import java.math.BigDecimal;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.Row;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One row of a domain. Names may start with -- for the domain's prefix.
 *
 * <p>A value that SDTM input gave beats a derived one. While such input is read, a row is made from
 * its new resource and held against the source's cells; where they differ, the source's is noted as
 * {@link SourceOverride}. On any later export, {@link #applyOverrides} puts it back.
 */
public final class SdtmRow extends Row {
  /** Starts the basis of an override that a field map made. */
  private static final String COLLECTED = "m";

  /** Names a split dataset among the variables that a row's resource carries. */
  public static final String DATASET = "_DATASET";

  private final Domain domain;

  private final boolean imported;

  private Map<String, SourceOverride> overrides = Map.of();
  private SourceOverride.@Nullable Cells source;

  /** With {@code imported}, the resource was made from a row of this domain. */
  public SdtmRow(Domain domain, Resource resource, boolean imported) {
    super(domain.table(), resource);
    this.domain = domain;
    this.imported = imported;
  }

  /**
   * Loads the overrides from the resource's extensions. While SDTM input is read, starts them from
   * the input's cells that the table lacks.
   */
  void loadOverrides(SourceOverride.@Nullable Cells sourceCells) {
    source = sourceCells;
    if (sourceCells == null) {
      overrides = SourceOverride.on(resource());
      if (!overrides.isEmpty()) {
        overrides.values().removeIf(this::isOutdated);
      }
    } else {
      overrides = new TreeMap<>();
      for (SourceOverride cell : sourceCells.cells()) {
        if (domain.variable(cell.name()) == null) {
          overrides.put(cell.name(), cell);
        }
      }
    }
  }

  /** A resource's row as a route reads it, with its overrides, and with nothing derived. */
  public static SdtmRow read(
      Domain domain, Route route, Resource resource, SubjectRecord record, Study study) {
    SdtmRow row = new SdtmRow(domain, resource, false);
    route
        .slot()
        .read(resource, record, study, ResourceSlot.Reading.SHARED, true)
        .forEach(row::fillFrom);
    row.loadOverrides(null);
    return row;
  }

  /**
   * The override for a value that a form collected and the elements do not give back. It beats what
   * is derived, and stands for as long as the table reads the same for a variable.
   */
  public SourceOverride collected(String name, String value, String label, String variable) {
    String basis = basisOf(variable) + (variable.equals(name) ? "" : ":" + variable);
    return new SourceOverride(name, value, label, "", "", basis, null);
  }

  private boolean isOutdated(SourceOverride override) {
    String[] basis = override.basis().split(":", 2);
    return isCollected(override)
        && !basis[0].equals(basisOf(basis.length > 1 ? basis[1] : override.name()));
  }

  private String basisOf(String name) {
    TargetCell read = cell(name);
    return COLLECTED + SourceOverride.checksum(read == null || isFilledIn(read) ? "" : read.text());
  }

  /** Whether any of its overrides came from a dataset, and not from a field map. */
  boolean hasOverridesOfInput() {
    return !overrides.isEmpty() && !overrides.values().stream().allMatch(SdtmRow::isCollected);
  }

  private static boolean isCollected(SourceOverride override) {
    return override.basis().startsWith(COLLECTED);
  }

  /** Whether the product added the element, as it adds the gender unknown. */
  private static boolean isFilledIn(TargetCell cell) {
    return cell.source() != null && Fhir.find(cell.source(), Fhir.DERIVED) != null;
  }

  /** The cell that the resource itself gives a variable, or null if it is blank or assumed. */
  public @Nullable TargetCell statedCell(String name) {
    SourceOverride override =
        overrides.get(
            name.startsWith("--") ? domain.template().prefix() + name.substring(2) : name);
    // Once a row is derived, its cells are those of the overrides that still stand.
    boolean stands = override != null && (isCollected(override) || domain.variable(name) == null);
    TargetCell read = override != null && stands ? override.cell(resource()) : cell(name);
    if (read == null && imported && name.endsWith("ENRTPT") && has(name)) {
      // The input's flag needed no override, since the resource's status gives it back.
      return new TargetCell(get(name), resource(), resource().getIdElement(), "status");
    }
    boolean assumed =
        read != null
            && (isFilledIn(read)
                || (read.source() == null && resource() instanceof Patient && name.equals("SEX")));
    return assumed ? null : read;
  }

  /** The text of {@link #statedCell}, or "". */
  public String stated(String name) {
    TargetCell cell = statedCell(name);
    return cell == null ? "" : cell.text();
  }

  public Domain domain() {
    return domain;
  }

  /** The dataset that it goes to: its domain's, or the part of a split one that it came from. */
  public String dataset() {
    String part = textOutsideTable(DATASET);
    return !part.isEmpty() && Variable.isName(part) && Dataset.domainOf(part).equals(domain.name())
        ? part
        : domain.name();
  }

  /**
   * Whether it is about its subject although it has no USUBJID, as when a device is handed to them.
   */
  public boolean lacksSubjectId() {
    SourceOverride own = overrides.get("USUBJID");
    return own != null && own.value().isEmpty();
  }

  public boolean isImported() {
    return imported;
  }

  /** A further row about the same resource, with the same cells. */
  public SdtmRow copy() {
    SdtmRow copy = new SdtmRow(domain, resource(), imported);
    copy.overrides = overrides;
    for (int i = nextFilled(0); i >= 0; i = nextFilled(i + 1)) {
      copy.set(i, get(i), cell(i));
    }
    return copy;
  }

  /** Empties a column, and unties it from the hub. */
  public void clear(String column) {
    int index = table().indexOf(column);
    if (index >= 0) {
      set(index, "", null);
    }
  }

  /** Whether the source gave a value for a derived variable that is yet to be overridden. */
  public boolean isStated(String name) {
    SourceOverride stated = source != null ? source.cell(name) : overrides.get(name);
    return stated != null && !stated.value().isEmpty();
  }

  /** What the source gave beside or in place of the table's values, by name. */
  public Map<String, SourceOverride> overrides() {
    return overrides;
  }

  @Override
  protected String textOutsideTable(String name) {
    SourceOverride extra =
        overrides.isEmpty()
            ? null
            : overrides.get(
                name.startsWith("--") ? domain.template().prefix() + name.substring(2) : name);
    return extra == null ? "" : extra.value();
  }

  /**
   * Applies the overrides of columns that are now derived, unless what they were based on has
   * changed.
   *
   * @param inputs what a column's derivation drew on
   */
  public void applyOverrides(
      List<Variable> variables, BiFunction<SdtmRow, Variable, String> inputs) {
    if (source == null && overrides.isEmpty()) {
      return;
    }
    IdentityHashMap<Variable, SourceOverride> standing = new IdentityHashMap<>();
    for (Variable variable : variables) {
      SourceOverride stated =
          source == null ? overrides.get(variable.name()) : differing(variable, source);
      if (stated != null) {
        TargetCell read = cell(variable.index());
        String basis =
            SourceOverride.checksum(
                (read == null || read.source() == null || read.path().equals(SourceOverride.PATH)
                        ? ""
                        : read.text())
                    + inputs.apply(this, variable));
        if (source != null) {
          overrides.put(variable.name(), stated.standingIn(basis));
        }
        if (source != null || isCollected(stated) || stated.basis().equals(basis)) {
          standing.put(variable, stated);
        }
      }
    }
    standing.forEach(
        (variable, stated) -> set(variable.index(), stated.value(), stated.cell(resource())));
  }

  private @Nullable SourceOverride differing(Variable variable, SourceOverride.Cells sourceCells) {
    if (variable.isWorking() && !variable.name().equals(Variable.RELATIONS)) {
      return null;
    }
    // An expected study day is added to a dataset that lacks it, and must then be filled.
    if (variable.column().core() != Column.Core.PERMISSIBLE
        && sourceCells.lacks(variable.name())
        && domain.derivedBy("study-day").contains(variable)) {
      return null;
    }
    SourceOverride stated =
        Objects.requireNonNullElse(
            sourceCells.cell(variable.name()), SourceOverride.of(variable.name(), "", ""));
    return isSame(variable, stated.value()) && isDescribedAlike(variable, stated) ? null : stated;
  }

  /**
   * Whether the table would write a qualifier where the input had it, and say the same about it.
   */
  private static boolean isDescribedAlike(Variable variable, SourceOverride stated) {
    return stated.evaluator().isEmpty()
        && (!stated.isSupplemental()
            || (variable.position() < 0
                && stated.label().equals(variable.column().label())
                && stated
                    .origin()
                    .equals(
                        StringUtils.capitalize(
                            variable.column().origin().name().toLowerCase(Locale.ROOT)))));
  }

  private boolean isSame(Variable variable, String stated) {
    String text = get(variable.index());
    BigDecimal number = variable.column().isNumber() ? SdtmDecimals.parse(text) : null;
    BigDecimal other = number == null ? null : SdtmDecimals.parse(stated);
    return (number == null || other == null)
        ? stated.equals(text)
        : SdtmDecimals.plain(number).equals(SdtmDecimals.plain(other));
  }
}

package org.dm1bridge.cdisc.internal.sdtm.row;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One row of a domain. Names may start with -- for the domain's prefix, and a column that the table
 * lacks is blank and stays so.
 *
 * <p>A value that SDTM input gave beats a derived one. While such input is read, a row is made from
 * its new resource and held against the source's cells; where they differ, the source's is noted as
 * {@link SourceOverride}. On any later way out, {@link #settle} puts it back.
 */
public final class SdtmRow {
  private final Domain domain;
  private final Resource resource;
  private final boolean imported;
  private final String[] texts;
  private final @Nullable TargetCell[] cells;
  private Map<String, SourceOverride> given = Map.of();
  private SourceOverride.@Nullable Cells source;

  /** With {@code imported}, the resource was made from a row of this domain. */
  public SdtmRow(Domain domain, Resource resource, Map<String, TargetCell> read, boolean imported) {
    this.domain = domain;
    this.resource = resource;
    this.imported = imported;
    texts = new String[domain.variables().size()];
    Arrays.fill(texts, "");
    cells = new TargetCell[texts.length];
    join(read);
  }

  /** Fills the blank columns from cells that were read. */
  void join(Map<String, TargetCell> read) {
    read.forEach(
        (name, cell) -> {
          Variable variable = domain.variable(name);
          if (variable != null && cells[variable.index()] == null) {
            cells[variable.index()] = cell;
            texts[variable.index()] =
                !variable.omitted().isEmpty() && variable.omitted().contains(cell.text())
                    ? ""
                    : cell.text().strip();
          }
        });
  }

  /**
   * Takes up what rides on the resource; or, with the cells of its source, starts to find what
   * must.
   */
  void takeGiven(SourceOverride.@Nullable Cells sourceCells) {
    source = sourceCells;
    if (sourceCells == null) {
      given = SourceOverride.on(resource);
    } else {
      given = new TreeMap<>();
      for (SourceOverride cell : sourceCells.cells()) {
        if (domain.variable(cell.name()) == null) {
          given.put(cell.name(), cell);
        }
      }
    }
  }

  public Domain domain() {
    return domain;
  }

  public Resource resource() {
    return resource;
  }

  public boolean isImported() {
    return imported;
  }

  /** What the source gave beside or in place of the table's values, by name. */
  public Map<String, SourceOverride> given() {
    return given;
  }

  public String get(String name) {
    Variable variable = domain.variable(name);
    if (variable != null) {
      return texts[variable.index()];
    }
    SourceOverride extra =
        given.isEmpty()
            ? null
            : given.get(
                name.startsWith("--") ? domain.template().prefix() + name.substring(2) : name);
    return extra == null ? "" : extra.value();
  }

  public String get(Variable variable) {
    return texts[variable.index()];
  }

  /** The index of the next column from this one on that has a text or a cell, or -1. */
  public int nextFilled(int from) {
    for (int i = from; i < texts.length; i++) {
      if (cells[i] != null || !texts[i].isEmpty()) {
        return i;
      }
    }
    return -1;
  }

  public boolean has(String name) {
    return !get(name).isEmpty();
  }

  /** Where in the hub a column's value was read, or null. */
  public @Nullable TargetCell cell(String name) {
    Variable variable = domain.variable(name);
    return variable == null ? null : cells[variable.index()];
  }

  public @Nullable TargetCell cell(Variable variable) {
    return cells[variable.index()];
  }

  public void set(String name, String text) {
    Variable variable = domain.variable(name);
    if (variable != null) {
      texts[variable.index()] = text;
    }
  }

  /** Sets a column that is blank. */
  public void fill(String name, String text) {
    if (!has(name)) {
      set(name, text);
    }
  }

  /** Sets a column that is blank, and has the ledger lead from it to a cell. */
  public void fill(String name, String text, @Nullable TargetCell from) {
    Variable variable = domain.variable(name);
    if (variable != null && texts[variable.index()].isEmpty() && !text.isEmpty()) {
      texts[variable.index()] = text;
      cells[variable.index()] = from;
    }
  }

  /**
   * Ends the work on some columns: the source's own values take their places, unless they are
   * outdated.
   *
   * @param inputs what a column's derivation drew on
   */
  public void settle(List<Variable> variables, BiFunction<SdtmRow, Variable, String> inputs) {
    if (source == null && given.isEmpty()) {
      return;
    }
    IdentityHashMap<Variable, SourceOverride> standing = new IdentityHashMap<>();
    for (Variable variable : variables) {
      SourceOverride stated =
          source == null ? given.get(variable.name()) : differing(variable, source);
      if (stated != null) {
        TargetCell read = cells[variable.index()];
        String basis =
            SourceOverride.checksum(
                (read == null || read.source() == null || read.path().equals(SourceOverride.PATH)
                        ? ""
                        : read.text())
                    + inputs.apply(this, variable));
        if (source != null) {
          given.put(variable.name(), stated.standingIn(basis));
        }
        if (source != null || stated.basis().equals(basis)) {
          standing.put(variable, stated);
        }
      }
    }
    standing.forEach(
        (variable, stated) -> {
          texts[variable.index()] = stated.value();
          cells[variable.index()] = stated.cell(resource);
        });
  }

  private @Nullable SourceOverride differing(Variable variable, SourceOverride.Cells sourceCells) {
    if (variable.isWorking() && !variable.name().equals(Variable.RELATIONS)) {
      return null;
    }
    SourceOverride stated =
        Objects.requireNonNullElse(
            sourceCells.cell(variable.name()), SourceOverride.of(variable.name(), "", ""));
    return stated.evaluator().isEmpty() && isSame(variable, stated.value()) ? null : stated;
  }

  private boolean isSame(Variable variable, String stated) {
    String text = texts[variable.index()];
    BigDecimal number = variable.column().isNumber() ? SdtmDecimals.parse(text) : null;
    BigDecimal other = number == null ? null : SdtmDecimals.parse(stated);
    return (number == null || other == null)
        ? stated.equals(text)
        : SdtmDecimals.plain(number).equals(SdtmDecimals.plain(other));
  }
}

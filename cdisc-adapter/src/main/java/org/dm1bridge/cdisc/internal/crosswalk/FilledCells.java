package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Which variables a run filled from which elements of each form's resources. It goes by the
 * resources' origins and not by the ledger, so it is the same whether the data came from REDCap or
 * by way of FHIR. Thread-safe, and the order of subjects makes no difference.
 */
public final class FilledCells {
  /** The form of a Patient, which all forms share. */
  static final String ANY_FORM = "";

  /**
   * Some rows of one domain, and a resource that they read.
   *
   * @param test their test code, perhaps a provisional one, or ""
   * @param answer the field whose answer they are, or ""
   */
  record Source(String form, String slot, String type, String domain, String test, String answer) {}

  /**
   * A variable, and the path by which it was read.
   *
   * @param omitted whether the element's value went without saying, so that the row stands for it
   * @param eventType for a start date, its row's --EVDTYP, which tells onset from diagnosis
   */
  record Cell(String path, String variable, boolean omitted, String eventType) {}

  /** A filled cell, with its text if that was always the same, or else "". */
  record Use(Source source, Cell cell, String text) {}

  /** A form that was filled in at an event and a VISITNUM, of which each may be "". */
  public record Occasion(String form, String event, String visitNumber) {}

  private final Map<Source, Map<Cell, String>> filled = new ConcurrentHashMap<>();
  private final Set<Occasion> occasions = ConcurrentHashMap.newKeySet();

  private final boolean wanted;

  /** Notes nothing if the study has no forms of its own. */
  public FilledCells(HubRecord study) {
    wanted = !StudyForm.allIn(study).isEmpty();
  }

  public Recorder recorder() {
    return new Recorder();
  }

  /** Notes the cells of one subject's rows, on one thread. */
  public final class Recorder {
    private @Nullable SdtmRow row;
    private @Nullable Map<Cell, String> own;

    /** Starts on a row. */
    public void start(SdtmRow next) {
      if (!wanted) {
        return;
      }
      row = next;
      RowOrigin origin = RowOrigin.of(next.resource());
      own = cellsOf(next, next.resource(), origin);
      if (origin != null && !(next.resource() instanceof Patient)) {
        String event = StringUtils.substringBefore(origin.event(), '#');
        Occasion occasion = new Occasion(origin.table(), event, next.get("VISITNUM"));
        if (!occasions.contains(occasion)) {
          occasions.add(occasion);
        }
      }
    }

    /** Notes that a cell of the row was written. */
    public void note(TargetCell cell, String variable, boolean omitted) {
      if (row == null || cell.source() == null) {
        return;
      }
      Resource resource = cell.resource();
      Map<Cell, String> cells =
          resource.equals(row.resource()) ? own : cellsOf(row, resource, RowOrigin.of(resource));
      if (cells != null) {
        Cell key =
            new Cell(
                cell.path(),
                variable,
                omitted,
                variable.endsWith("STDTC") ? row.get("--EVDTYP") : "");
        String known = cells.get(key);
        if (known == null || (!known.isEmpty() && !known.equals(cell.text()))) {
          cells.merge(key, cell.text(), (one, other) -> one.equals(other) ? one : "");
        }
      }
    }
  }

  private @Nullable Map<Cell, String> cellsOf(
      SdtmRow row, Resource resource, @Nullable RowOrigin origin) {
    String type = resource.fhirType();
    String domain = row.domain().name();
    String test = row.get("--TESTCD");
    Source source;
    if (resource instanceof Patient) {
      source = new Source(ANY_FORM, type, type, domain, test, "");
    } else if (origin != null) {
      String answer = resource instanceof QuestionnaireResponse ? row.get("--SPID") : "";
      source = new Source(origin.table(), origin.slot(), type, domain, test, answer);
    } else {
      return null;
    }
    Map<Cell, String> cells = filled.get(source);
    return cells != null ? cells : filled.computeIfAbsent(source, key -> new ConcurrentHashMap<>());
  }

  /** All that was noted, in a fixed order, with each test code as the datasets have it. */
  List<Use> uses(BinaryOperator<String> finalCode) {
    List<Use> uses = new ArrayList<>();
    filled.forEach(
        (from, cells) -> {
          String test = finalCode.apply(from.domain(), from.test());
          Source source =
              new Source(from.form(), from.slot(), from.type(), from.domain(), test, from.answer());
          cells.forEach((cell, text) -> uses.add(new Use(source, cell, text)));
        });
    uses.sort(
        Comparator.comparing((Use use) -> use.source().domain())
            .thenComparing(use -> use.source().test())
            .thenComparing(use -> use.source().slot())
            .thenComparing(use -> use.cell().variable())
            .thenComparing(use -> use.cell().path())
            .thenComparing(use -> use.cell().omitted())
            .thenComparing(use -> use.cell().eventType()));
    return uses;
  }

  Set<Occasion> occasions() {
    return occasions;
  }
}

package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import com.google.common.collect.Lists;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.RowWriter;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.dm1bridge.core.tabular.route.Route;
import org.dm1bridge.core.tabular.route.RouteMode;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Writes a mapped row into the hub through its domain's table, and ties each cell to where it went.
 * Thread-safe.
 */
final class MappedRowWriter {
  private static final String INEXACT_CELL = Fhir.extension("inexact-cell");

  private final UnitCheck units;
  private final Study study;

  MappedRowWriter(UnitCheck units, Study study) {
    this.units = units;
    this.study = study;
  }

  void write(MappedRow row, RowOrigin form, SubjectRecord record, MappedForms.Written written) {
    RowTemplate template = row.template();
    Route route = template.domain().routeBack(name -> row.texts().getOrDefault(name, ""));
    String key =
        template.isDemographic()
            ? DemographicScreen.apply(
                row, SdtmRow.read(template.domain(), route, record.patient(), record, study))
            : template.key();
    if (row.values().isEmpty() || givesUnconfirmedConsent(row, route)) {
      return;
    }
    RowOrigin origin = form.mapped(template.domain().name(), key);
    Map<String, SourceCell> cells = new HashMap<>();
    row.texts().forEach((name, text) -> cells.put(name, new SourceCell(text, null)));
    RowWriter writer = new RowWriter(route.table().mapping(), cells, origin, record, study);
    DomainResource resource = (DomainResource) writer.require(route.slot());
    Type deceased = record.patient().getDeceased();
    writer.write(route::fills);
    if (resource instanceof Patient patient) {
      if (deceased instanceof BooleanType && patient.hasDeceasedDateTimeType()) {
        // A later form's date of death takes the place of an earlier one's yes.
        record.ledger().moved(deceased, patient.getDeceased(), patient);
      }
      resource.addExtension(origin.withSlot(route.slot().name()).toExtension());
    } else {
      row.unread().forEach(source -> markUnread(source, writer, resource));
    }
    if (template.domain().isFindings()
        && resource instanceof Observation test
        && !row.texts().containsKey(template.domain().topic())
        && !row.topicName().isEmpty()) {
      test.getCode().setText(row.topicName());
    }
    SdtmRow read = SdtmRow.read(template.domain(), route, resource, record, study);
    if (addOverrides(row, read, writer, record)) {
      read = SdtmRow.read(template.domain(), route, resource, record, study);
    }
    for (Map.Entry<VariableSource, VariableSource.Value> value : row.values().entrySet()) {
      account(value.getKey(), value.getValue(), row, read, record);
      keepSpelling(value.getKey(), value.getValue().columns(), row, read, record);
      written.placed().addAll(value.getValue().columns());
    }
    for (VariableSource source : template.sources()) {
      if (!row.values().containsKey(source) && !(resource instanceof Patient)) {
        accountForSilence(source, row, read, record, written.placed());
      }
    }
    if (resource instanceof Consent && !row.unread().isEmpty()) {
      record.consentUnread("provision");
    }
    written.resources().addAll(writer.resources().values());
  }

  /** A suggestion may withhold a subject, but only a person's word lets one out. */
  private static boolean givesUnconfirmedConsent(MappedRow row, Route route) {
    return route.slot().type().equals("Consent")
        && route.mode() == RouteMode.Standard.MATCHING
        && row.values().keySet().stream()
            .anyMatch(source -> source.claim().row().basis() != FieldMapping.Basis.CONFIRMED);
  }

  static boolean hasElement(@Nullable TargetCell cell) {
    return cell != null && cell.source() != null;
  }

  private static void markUnread(VariableSource source, RowWriter writer, DomainResource resource) {
    writer.markUnread(source.claim().name());
    source.columns().forEach(column -> resource.addExtension(INEXACT_CELL, new StringType(column)));
  }

  /**
   * Has the resource carry the variables that its elements do not give back, and tells whether
   * there are any.
   */
  private static boolean addOverrides(
      MappedRow row, SdtmRow read, RowWriter writer, SubjectRecord record) {
    Map<String, VariableSource> sources = new HashMap<>();
    row.values()
        .forEach(
            (source, value) -> {
              sources.put(source.claim().name(), source);
              value.term().further().keySet().forEach(name -> sources.putIfAbsent(name, source));
            });
    boolean any = false;
    for (Map.Entry<String, String> cell : new TreeMap<>(row.texts()).entrySet()) {
      String name = cell.getKey();
      VariableSource source = sources.get(name);
      TargetCell found = read.statedCell(name);
      // A cell needs an element to be tied to, which a constant of the table is not.
      boolean needsHome =
          source != null
              && source.shownIn().equals(name)
              && found != null
              && found.source() == null;
      if (found == null || !found.text().equals(cell.getValue()) || needsHome) {
        // What follows from a term, such as its label or dictionary term, goes when that is edited.
        boolean follows =
            source != null
                && !name.equals(source.shownIn())
                && read.cell(name) == null
                && !source.claim().is("DOSE");
        boolean known = read.domain().position(name) >= 0 || read.domain().variable(name) != null;
        String label = known || source == null ? "" : labelOf(source.claim(), name);
        ((DomainResource) read.resource())
            .addExtension(
                read.collected(
                        name,
                        cell.getValue(),
                        label,
                        (follows && source != null) ? source.shownIn() : name)
                    .toExtension());
        any = true;
      }
      InvalidValueException failure = writer.failure(name);
      SourceValue value = source == null ? null : row.cells().value(source.columns().get(0));
      if (failure != null
          && value != null
          && failure.asWarning().code().equals("end-before-start")) {
        record.report(value.locate(failure.asWarning()));
      }
    }
    return any;
  }

  /** The numbered qualifiers of a checkbox take their variable's label and their number. */
  private static String labelOf(Claim claim, String name) {
    String label = claim.variable().label();
    if (name.equals(claim.labelQualifier())) {
      return StringUtils.left(label, 27).strip() + " as Collected";
    }
    return name.equals(claim.name())
        ? label
        : StringUtils.left(label, 37).strip()
            + " "
            + StringUtils.getDigits(StringUtils.right(name, 2));
  }

  private void account(
      VariableSource source,
      VariableSource.Value value,
      MappedRow row,
      SdtmRow read,
      SubjectRecord record) {
    Set<String> names = new LinkedHashSet<>(List.of(source.shownIn()));
    names.addAll(new TreeSet<>(value.term().further().keySet()));
    List<TargetCell> homes =
        names.stream().map(read::statedCell).filter(MappedRowWriter::hasElement).toList();
    if (source.isChosen(value)) {
      record.choices().add(value.term().text());
      record.choices().addAll(value.term().further().values());
    }
    // An element goes by the cell that was placed last, which must be the one that holds most of
    // it.
    for (String column : Lists.reverse(value.columns())) {
      SourceValue cell = row.cells().value(column);
      if (cell == null) {
        continue;
      }
      for (TargetCell home :
          homes.isEmpty() || source instanceof MultipleSource ? homes : homes.subList(0, 1)) {
        record
            .ledger()
            .place(
                cell,
                Fate.MAPPED,
                read.resource(),
                Objects.requireNonNull(home.source()),
                home.path());
      }
      if (source.claim().field().isCheckbox()
          && !homes.isEmpty()
          && row.cells().text(column).equals("1")) {
        row.cells().noteTick(source.claim(), homes.get(0));
      }
      Finding doubt =
          source.claim().is("ORRESU")
              ? units.doubt(read.domain(), read.stated(read.domain().topic()), value.term().text())
              : null;
      if (doubt != null) {
        record.report(cell.locate(doubt));
      }
    }
  }

  /** Keeps the cells that the way back would spell differently. None may give a birth date away. */
  private static void keepSpelling(
      VariableSource source, List<String> used, MappedRow row, SdtmRow read, SubjectRecord record) {
    String text = read.stated(source.shownIn());
    boolean birth =
        source.claim().name().equals("BRTHDTC")
            || (source.claim().isDate()
                && record.birthDates().stream()
                    .anyMatch(born -> text.startsWith(born.getValueAsString())));
    Map<String, String> back = Objects.requireNonNullElse(source.back(read::stated), Map.of());
    Map<String, String> kept = CellSpellings.on(read.resource());
    for (String column : source.columns()) {
      String cell = used.contains(column) ? row.cells().text(column) : "";
      boolean mayHoldDay = birth && !(source instanceof DateSource date && date.isAboveDay(column));
      if (!cell.equals(back.getOrDefault(column, "")) && !mayHoldDay && !kept.containsKey(column)) {
        CellSpellings.add((DomainResource) read.resource(), column, cell);
      }
    }
  }

  /**
   * A field that gave the row nothing must come back as it was, although a constant or the table
   * may have filled its variable. An answer that a test was done is told by the result itself.
   */
  private static void accountForSilence(
      VariableSource source,
      MappedRow row,
      SdtmRow read,
      SubjectRecord record,
      Set<String> placed) {
    Claim claim = source.claim();
    SourceValue cell = row.cells().value(claim.column());
    TargetCell result = read.statedCell("--ORRES");
    boolean wasDone =
        claim.is("STAT")
            && source instanceof ChoiceSource choice
            && claim.box().isEmpty()
            && "".equals(claim.row().choices().get(row.cells().text(claim.column())))
            && choice.terms().size() + 1 == claim.field().choices().size();
    if (wasDone && cell != null && result != null && result.source() != null) {
      CellSpellings.add(
          (DomainResource) read.resource(), claim.column(), row.cells().text(claim.column()));
      record.ledger().place(cell, Fate.MAPPED, read.resource(), result.source(), result.path());
      placed.add(claim.column());
    } else if (!read.stated(source.shownIn()).isEmpty()) {
      CellSpellings.add(
          (DomainResource) read.resource(),
          claim.column() + MappedRowReader.STOOD_IN,
          SourceOverride.checksum(read.stated(source.shownIn())));
    }
  }
}

package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.core.tabular.TargetCell;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;

/** A compiled field map: the rows that each form can give. */
final class SdtmMappedForms implements MappedForms {
  private final Map<String, List<RowTemplate>> byForm;
  private final Map<List<String>, RowTemplate> byKey = new HashMap<>();
  private final MappedRowWriter writer;
  private final ForeignRowMatcher foreign;
  private final Study study;

  SdtmMappedForms(
      Map<String, List<RowTemplate>> byForm,
      MappedRowWriter writer,
      Tabulator tabulator,
      Study study) {
    foreign = new ForeignRowMatcher(byForm, tabulator);
    this.byForm = byForm;
    this.writer = writer;
    this.study = study;
    byForm.forEach(
        (form, templates) ->
            templates.forEach(
                one ->
                    byKey.put(
                        List.of(form, one.domain().name(), one.isDemographic() ? "" : one.key()),
                        one)));
  }

  @Override
  public boolean maps(String form) {
    return byForm.containsKey(form);
  }

  @Override
  public boolean isLong(String form) {
    List<RowTemplate> templates = byForm.getOrDefault(form, List.of());
    return templates.size() == 1
        && templates.get(0).topic() == null
        && !templates.get(0).isDemographic();
  }

  @Override
  public List<ForeignRow> match(SubjectRecord record, Predicate<Resource> isForeign) {
    return foreign.match(record, isForeign);
  }

  @Override
  public Written write(
      RowOrigin form, Map<String, SourceCell> cells, Set<String> unread, SubjectRecord record) {
    Written written = new Written(new HashSet<>(), new ArrayList<>());
    FormCells filled = new FormCells(form, cells, unread, record);
    for (RowTemplate template : byForm.getOrDefault(form.table(), List.of())) {
      if (!unread.isEmpty()) {
        noteWithheld(template, filled, form, record);
      }
      MappedRow row = MappedRow.of(template, filled);
      if (row != null) {
        writer.write(row, form, record, written);
      }
    }
    filled.placeUnticked(written.placed());
    filled.reportLeft(written.placed());
    return written;
  }

  private static void noteWithheld(
      RowTemplate template, FormCells cells, RowOrigin form, SubjectRecord record) {
    for (VariableSource source : Iterables.concat(template.own(), template.shared())) {
      SourceValue cell = cells.withheld(source);
      if (cell != null) {
        RowOrigin row = form.mapped(template.domain().name(), template.key());
        template.domain().table().mapping().noteWithheld(source.claim().name(), cell, row, record);
      }
    }
  }

  @Override
  public Map<String, TargetCell> read(Resource resource, RowOrigin origin, SubjectRecord record) {
    String key = resource instanceof Patient ? "" : origin.mapRow();
    RowTemplate template = byKey.get(List.of(origin.table(), origin.domain(), key));
    if (template == null) {
      record.report(UNKNOWN_ROW.in(origin.table()), resource, null);
      return Map.of();
    }
    return MappedRowReader.read(template, resource, origin, record, study);
  }
}

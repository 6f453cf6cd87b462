package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.sdtm.Tabulator;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.fieldmap.FieldMapCompiler;
import org.dm1bridge.core.tabular.fieldmap.MappedForms;

/** Compiles a field map's variables into the rows that each form can give. */
public final class SdtmFieldMapCompiler implements FieldMapCompiler {
  @Override
  public MappedForms compile(
      FieldMap map,
      List<FormField> fields,
      Run run,
      BiConsumer<FieldMapping, String> mistakes,
      Consumer<Finding> warnings) {
    warnOfLooseSigns(map, fields, warnings);
    Tabulator tabulator = new Tabulator(new HubRecord(), null, run.terminology(), run.study());
    return new SdtmMappedForms(
        templates(map, fields, tabulator, run.terminology(), mistakes, warnings),
        new MappedRowWriter(new UnitCheck(tabulator.lookups()), run.study()),
        tabulator,
        run.study());
  }

  /** A result would look exact if the comparator beside it stayed an ordinary answer. */
  private static void warnOfLooseSigns(
      FieldMap map, List<FormField> fields, Consumer<Finding> warnings) {
    for (int i = 0; i < fields.size(); i++) {
      FormField field = fields.get(i);
      FieldMapping row = map.rowOf(field.name());
      boolean besideResult =
          fields.subList(Math.max(0, i - 2), Math.min(fields.size(), i + 3)).stream()
              .filter(other -> other.form().equals(field.form()))
              .map(other -> map.rowOf(other.name()))
              .anyMatch(
                  other ->
                      other != null
                          && other.variables().stream()
                              .anyMatch(target -> target.name().endsWith("ORRES")));
      if (besideResult
          && (row == null || row.targets().isEmpty())
          && SignedSource.offersSigns(field)) {
        warnings.accept(
            Finding.warning(
                    "comparator-not-mapped",
                    "This field offers < or > beside a mapped result, and has no target, so that result looks exact. Give it the result's target in the field map.")
                .in(field.name()));
      }
    }
  }

  /** The rows that each form can give. */
  static Map<String, List<RowTemplate>> templates(
      FieldMap map,
      List<FormField> fields,
      Tabulator tabulator,
      Terminology terminology,
      BiConsumer<FieldMapping, String> mistakes,
      Consumer<Finding> warnings) {
    LookupTables lookups = tabulator.lookups();
    TopicResolver topics = new TopicResolver(lookups.tests(), terminology);
    FormWords words = new FormWords(terminology.files());
    TermResolver terms = new TermResolver(topics, lookups.units(), words, terminology.files());
    ChoiceCompiler choices = new ChoiceCompiler(terms, terminology.systems(), mistakes, warnings);
    SourceCompiler sources = new SourceCompiler(terms, choices, words, terminology.systems());
    UnitCheck units = new UnitCheck(lookups);
    TemplateBuilder builder = new TemplateBuilder(terms, units, mistakes, warnings);
    Map<List<String>, List<Claim>> claims =
        new ClaimChecker(tabulator.domains(), topics, mistakes)
            .claims(map, fields).stream()
                .collect(
                    Collectors.groupingBy(
                        claim -> List.of(claim.field().form(), claim.domain().name()),
                        LinkedHashMap::new,
                        Collectors.toList()));
    Map<String, List<RowTemplate>> byForm = new LinkedHashMap<>();
    claims.forEach(
        (formAndDomain, own) ->
            byForm
                .computeIfAbsent(formAndDomain.get(0), form -> new ArrayList<>())
                .addAll(builder.templates(sources.sources(own))));
    return byForm;
  }
}

package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.Overlay;

/**
 * TS: the parameters of the study file, else of the protocol, else of what the run knows otherwise.
 */
final class TrialSummary {
  private static final String FILE = "protocol/trial-summary.csv";
  private static final Pattern DATE = Pattern.compile("\\d{4}(?:-\\d\\d){1,2}(?:T[\\d:]+)?");

  private record Entry(String group, SummaryValue parameter) {}

  private final Map<String, List<Entry>> entries = new TreeMap<>();
  private final Map<String, String> codelists = new HashMap<>();
  private final Map<UsdmNode, String> unnamed = new HashMap<>();
  private final DesignReporter notes;

  TrialSummary(UsdmNode study, MappingFiles files, DesignReporter notes) {
    this.notes = notes;
    UsdmPathSelector selector = new UsdmPathSelector(study, files);
    SummaryConverter values = new SummaryConverter(selector, files, notes);
    for (TableRow row : Overlay.of(files, FILE).ownRowsFirst(row -> row.get("parameter"))) {
      check(row, selector);
      codelists.put(row.get("parameter"), row.get("codes"));
      for (UsdmNode group : selector.select(UsdmNode.none(), row.get("group"))) {
        if (row.get("when").isEmpty() || !selector.select(group, row.get("when")).isEmpty()) {
          add(
              row.get("parameter"),
              nameOf(group),
              values.of(row, selector.select(group, row.get("path"))));
        }
      }
    }
  }

  /** TSGRPID. A group without a name is numbered, since its id would depend on the route. */
  private String nameOf(UsdmNode group) {
    return group.isEmpty() || group.has("name")
        ? group.one("name").text()
        : unnamed.computeIfAbsent(group, key -> "GROUP" + (unnamed.size() + 1));
  }

  private static void check(TableRow row, UsdmPathSelector selector) {
    List.of("group", "path", "when").forEach(header -> selector.check(row, header));
    TableMistakes.requireKnown(row, "convert", "a converter", SummaryConverter.CONVERTERS);
    if (!row.get("codes").isEmpty() || Set.of("code", "sex").contains(row.get("convert"))) {
      TableMistakes.requireKnown(row, "codes", "a CDISC codelist", Codelists.ids());
    }
  }

  /**
   * A value is said once. Within a group, values that differ stay whole lists, so that the nth dose
   * has the nth unit.
   */
  private void add(String code, String group, List<SummaryValue> found) {
    List<Entry> list = entries.computeIfAbsent(code, key -> new ArrayList<>());
    boolean paired =
        !group.isEmpty() && found.stream().map(SummaryValue::value).distinct().count() > 1;
    for (SummaryValue parameter : found) {
      boolean known =
          list.stream()
              .filter(entry -> entry.group().equals(group))
              .anyMatch(entry -> entry.parameter().value().equals(parameter.value()));
      if (paired || !known) {
        list.add(new Entry(group, parameter));
      }
    }
  }

  Dataset ts(String studyId, Study settings, Map<String, String> fromData) {
    Map<String, List<Entry>> all = new TreeMap<>(entries);
    all.values().removeIf(List::isEmpty);
    for (Map.Entry<String, List<String>> stated : settings.trialSummary().entrySet()) {
      String code = stated.getKey();
      all.put(code, stated.getValue().stream().map(value -> given(code, value)).toList());
    }
    Map<String, String> fallbacks =
        new TreeMap<>(Map.of("SDTIGVER", Sdtmig.VERSION, "SDTMVER", "2.0"));
    fallbacks.put("TITLE", Objects.toString(settings.title(), ""));
    fallbacks.put("FCNTRY", Objects.toString(settings.country(), ""));
    fromData.forEach(
        (code, value) -> fallbacks.merge(code, value, (own, other) -> own.isEmpty() ? other : own));
    fallbacks.values().removeIf(String::isEmpty);
    fallbacks.forEach((code, value) -> all.putIfAbsent(code, List.of(given(code, value))));
    DesignDatasetBuilder table =
        new DesignDatasetBuilder("TS", studyId, notes)
            .derived("TSSEQ", "The order of the values within a parameter.");
    all.forEach(
        (code, list) -> {
          String name = Codelists.get("TSPARMCD").nameOf(code);
          if (name == null) {
            notes.report(
                Finding.warning(
                        "not-in-terminology",
                        "This is not a parameter of CDISC's list TSPARMCD, so its code is its name too.")
                    .in("TSPARMCD")
                    .quoting(code));
          }
          for (int i = 0; i < list.size(); i++) {
            SummaryValue parameter = list.get(i).parameter();
            table
                .row()
                .put("TSSEQ", i + 1)
                .put("TSGRPID", list.get(i).group())
                .put("TSPARMCD", code)
                .put("TSPARM", name == null ? code : name)
                .put("TSVALCD", parameter.code())
                .put("TSVCDREF", parameter.reference())
                .put("TSVCDVER", parameter.version());
            String rest = notes.ascii(parameter.value(), "TSVAL");
            for (int part = 0; !rest.isEmpty(); part++) {
              int end =
                  rest.length() <= DesignReporter.TEXT_LIMIT
                      ? rest.length()
                      : DesignReporter.breakAt(rest, DesignReporter.TEXT_LIMIT);
              table.put(
                  part == 0 ? "TSVAL" : "TSVAL" + part,
                  rest.substring(0, end),
                  parameter.from().toArray(UsdmNode[]::new));
              rest = rest.substring(end).strip();
            }
          }
        });
    return table.dataset();
  }

  /** A value that came as text, in controlled terminology if its parameter has any. */
  private Entry given(String code, String value) {
    String list = codelists.getOrDefault(code, "");
    list = list.isEmpty() && (code.endsWith("IND") || code.equals("ADDON")) ? "NY" : list;
    Codelist.Term term =
        list.isEmpty()
            ? null
            : list.equals("UNIT")
                ? Codelists.get(list).term(value)
                : Codelists.get(list).match(value);
    boolean timed =
        (code.endsWith("DTC") && DATE.matcher(value).matches())
            || MainTimeline.parse(value) != null;
    return new Entry(
        "",
        term != null
            ? SummaryValue.term(term)
            : code.equals("FCNTRY")
                ? SummaryConverter.country(value)
                : SummaryValue.text(value).in(timed ? SummaryValue.ISO_8601 : ""));
  }
}

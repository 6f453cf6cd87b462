package org.dm1bridge.cdisc.internal.search;

import com.google.common.base.Splitter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** What {@code targets.csv} and the standard call domains, variables and roles. Thread-safe. */
public final class TargetNames {
  private final Map<String, TableRow> rows = new LinkedHashMap<>();
  private final Map<String, String> tests = new HashMap<>();

  public TargetNames(MappingFiles files) {
    DraftTables.rows(files, "targets").forEach(row -> rows.putIfAbsent(row.get("target"), row));
    for (TableRow row : files.rows("cdisc/lookup/tests.csv")) {
      if (!row.get("testcd").isEmpty() && !row.get("test").isEmpty()) {
        tests.putIfAbsent(row.get("domain") + "." + row.get("testcd"), row.get("test"));
        tests.putIfAbsent(row.get("system") + "#" + row.get("code"), row.get("test"));
      }
    }
    for (String domain : domains()) {
      Column topic = Sdtmig.variable(domain, domain + "TESTCD");
      for (Codelist list : topic == null ? List.<Codelist>of() : Codelists.of(topic)) {
        for (Codelist.Term term : list.terms()) {
          tests.putIfAbsent(
              domain + "." + term.value(),
              Objects.requireNonNullElse(list.nameOf(term.value()), term.value()));
        }
      }
    }
  }

  /** The domains that are searched, the commonest first. */
  List<String> domains() {
    return rows.keySet().stream().filter(name -> Sdtmig.template(name) != null).toList();
  }

  /** The targets that are no variables. */
  List<String> roles() {
    return rows.keySet().stream().filter(name -> Character.isLowerCase(name.charAt(0))).toList();
  }

  /** Each known test's name, by its domain and code as in {@code LB.SODIUM}, or by its LOINC. */
  Map<String, String> tests() {
    return tests;
  }

  /** A cell of the row for a domain or role, or "". */
  String cell(String target, String column) {
    TableRow row = rows.get(target);
    return row == null ? "" : row.get(column);
  }

  /** A cell of a variable's own row, else of the row for its like in any domain, or "". */
  String cell(Variable target, String column) {
    String own = target.domain() + "." + target.name();
    return target.qualifier()
        ? ""
        : cell(rows.containsKey(own) ? own : genericName(target), column);
  }

  boolean hasOwnRow(Variable target) {
    return rows.containsKey(target.domain() + "." + target.name());
  }

  /** The variable's name with {@code --} for its domain, as in --ORRES. */
  static String genericName(Variable target) {
    String name = target.name().replaceFirst("ONGO$", "ENRTPT");
    return name.startsWith(target.domain())
        ? "--" + name.substring(target.domain().length())
        : name;
  }

  static List<String> split(String cell) {
    return Splitter.on('|').trimResults().omitEmptyStrings().splitToList(cell);
  }

  /** A target in plain words, as in "Sodium, result (Laboratory)". */
  public String describe(FieldTarget target) {
    if (!(target instanceof Variable variable)) {
      return StringUtils.defaultIfEmpty(cell(target.toString(), "name"), target.toString());
    }
    Dataset template = Sdtmig.template(variable.domain());
    String domain =
        StringUtils.defaultIfEmpty(
            cell(variable.domain(), "name"),
            template == null ? variable.domain() : template.label());
    String topic = variable.topic().isEmpty() ? "" : topicOf(variable) + ", ";
    return StringUtils.capitalize(topic + nameOf(variable)) + " (" + domain + ")";
  }

  /** A variable in plain words, without its topic and domain. */
  public String nameOf(Variable variable) {
    if (variable.qualifier()) {
      return "extra detail " + variable.name();
    }
    Column column = Sdtmig.variable(variable.domain(), variable.name());
    return StringUtils.defaultIfEmpty(
        cell(variable, "name"), column == null ? variable.name() : column.label());
  }

  private String topicOf(Variable variable) {
    String topic = variable.topic();
    String known = tests.getOrDefault(variable.domain() + "." + topic, tests.get(topic));
    return known != null ? known : topic.substring(topic.indexOf('|') + 1);
  }
}

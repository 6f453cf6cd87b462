package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Finds what the wording says of a field's row, such as its specimen or side, by {@code fixed.csv}.
 */
final class FixedValues {
  private final Map<String, List<TableRow>> byVariable = new LinkedHashMap<>();

  FixedValues(MappingFiles files) {
    for (TableRow row : DraftTables.rows(files, "fixed")) {
      byVariable.computeIfAbsent(row.get("variable"), key -> new ArrayList<>()).add(row);
    }
  }

  /** Only a row's main field fixes values, since a date or a unit may serve several rows. */
  Map<String, String> of(Question question) {
    Map<String, String> fixed = new LinkedHashMap<>();
    Variable target = question.proposal.variable();
    if (target == null || target.topic().isEmpty() || question.proposal.is("LBDTC")) {
      return fixed;
    }
    byVariable.forEach(
        (variable, rows) -> {
          List<TableRow> usable =
              rows.stream()
                  .filter(row -> DraftTables.words(row, "on").contains(target.name()))
                  .toList();
          String value = usable.isEmpty() ? "" : valueOf(question, usable);
          String name = variable.replace("--", target.domain());
          if (!value.isEmpty()
              && question.form.stream().noneMatch(other -> asks(other, name, target))) {
            fixed.put(name, value);
          }
        });
    return fixed;
  }

  /** The value that the wording gives a variable, by the rows that are on this target. */
  String valueOf(Question question, String variable, String target) {
    return valueOf(
        question,
        byVariable.getOrDefault(variable, List.of()).stream()
            .filter(row -> DraftTables.words(row, "on").contains(target))
            .toList());
  }

  /** Examples and long asides speak of other things than the field's own row. */
  private static Reading withoutAdvice(Reading label) {
    Reading said =
        label.phrases().stream().filter(Phrase::aside).count() <= 2 ? label : label.main();
    return new Reading(
        said.text(),
        said.phrases().stream()
            .takeWhile(phrase -> !phrase.is("example") || phrase.meanings().size() > 1)
            .toList());
  }

  private static boolean asks(Question question, String name, Variable result) {
    Variable target = question.proposal.variable();
    return target != null
        && target.name().equals(name)
        && (target.topic().isEmpty() || target.topic().equals(result.topic()));
  }

  /** The nearest text that speaks of the variable decides. If it has two values, it gives none. */
  private static String valueOf(Question question, List<TableRow> rows) {
    Map<String, Reading> texts = new LinkedHashMap<>();
    texts.put("label", withoutAdvice(question.label));
    texts.put("name", question.name);
    texts.put("section", question.setting.heading());
    if (question.setting.heading().phrases().isEmpty()) {
      texts.put("form", question.setting.title());
    }
    for (Map.Entry<String, Reading> text : texts.entrySet()) {
      List<String> values =
          rows.stream()
              .filter(row -> DraftTables.words(row, "from").contains(text.getKey()))
              .filter(row -> text.getValue().has(row.get("variable") + "=" + row.get("value")))
              .map(row -> row.get("value"))
              .distinct()
              .toList();
      if (!values.isEmpty()) {
        boolean mixed =
            Stream.of("section", "form").anyMatch(text.getKey()::equals)
                && text.getValue().has("and");
        return values.size() == 1 && !mixed ? values.get(0) : "";
      }
    }
    return "";
  }
}

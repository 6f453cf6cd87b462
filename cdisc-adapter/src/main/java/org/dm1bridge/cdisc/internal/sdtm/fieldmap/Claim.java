package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.jspecify.annotations.Nullable;

/**
 * One target of one field, checked against its domain.
 *
 * @param box the code of the one box of a checkbox that the row is about, or ""
 * @param topic the test or term that the field is about, or null
 * @param variable with its label and type; for a new qualifier, the field's label
 * @param order the field's place in the dictionary
 */
record Claim(
    FormField field,
    String box,
    FieldMapping row,
    Domain domain,
    @Nullable Topic topic,
    Column variable,
    int order) {

  /** The export column of a field that has one, or of the box. */
  String column() {
    return box.isEmpty() ? field.name() : field.checkboxColumn(box);
  }

  String name() {
    return variable.name();
  }

  /** Whether the variable is this one of its domain, as in {@code is("ORRES")}. */
  boolean is(String suffix) {
    return name().equals(domain.template().prefix() + suffix);
  }

  /** The qualifier for a choice's label, where several choices have one term. */
  String labelQualifier() {
    return StringUtils.left(name(), 5) + "SRC";
  }

  /** What the field's row of the map fixes for a variable, as in {@code fixed("SPEC")}, or "". */
  String fixed(String suffix) {
    return row.fixed()
        .getOrDefault(domain.template().prefix() + suffix, "")
        .toUpperCase(Locale.ROOT);
  }

  boolean isDate() {
    return name().endsWith("DTC");
  }

  /** Whether the variable says what a row is about. */
  boolean isTopic() {
    return (name().equals(domain.topic()) && !isDemographic())
        || (domain.isFindings() && is("TEST"));
  }

  boolean isDemographic() {
    return domain.name().equals("DM");
  }

  /** Equal for the claims that are about one test or term, and "" for those without. */
  String topicKey() {
    return topic == null ? "" : topic.key();
  }

  Claim forBox(String code) {
    return new Claim(field, code, row, domain, topic, variable, order);
  }

  Claim about(@Nullable Topic other) {
    return new Claim(field, box, row, domain, other, variable, order);
  }

  /** The codes of a choice field that this field's branching logic asks for. */
  List<String> codesAskedOf(FormField other) {
    Matcher test =
        Pattern.compile(
                "\\["
                    + Pattern.quote(other.name())
                    + "(?:\\(([^)]+)\\)\\]|\\] *= *['\"]?([\\w.-]+))",
                Pattern.CASE_INSENSITIVE)
            .matcher(field.branching());
    return test.results()
        .map(found -> found.group(found.group(1) != null ? 1 : 2))
        .distinct()
        .toList();
  }
}

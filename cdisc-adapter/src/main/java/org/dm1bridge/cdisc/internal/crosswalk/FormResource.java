package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.List;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.MappingRule;

/** One resource of a REDCap form's table, with the rules that write it. */
record FormResource(String type, List<MappingRule> rules) {
  static List<FormResource> all(Terminology terminology) {
    return FormMappings.forms(terminology.files()).stream()
        .flatMap(form -> FormMappings.validSlots(form, terminology).stream())
        .map(
            slot ->
                new FormResource(
                    slot.type(), slot.rules().stream().filter(FormResource::writes).toList()))
        .toList();
  }

  /** A column's default is for the way out only. */
  private static boolean writes(MappingRule rule) {
    return rule.direction().writes()
        && (rule.direction() != Direction.DEFAULT || rule.column().isEmpty());
  }

  /** The rules that write a child of the resource as a whole. */
  List<MappingRule> at(String child) {
    return rules.stream().filter(rule -> RulePath.of(rule).is(child)).toList();
  }

  boolean givesCode(String field) {
    return at("code").stream().anyMatch(rule -> rule.column().equals(field));
  }

  /** The fields that hold an Observation's result, and so imply its constants. */
  List<String> results() {
    return rules.stream()
        .filter(
            rule ->
                type.equals("Observation") && rule.path() != null && RulePath.of(rule).isResult())
        .map(MappingRule::column)
        .filter(field -> !field.isEmpty())
        .distinct()
        .toList();
  }
}

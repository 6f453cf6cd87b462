package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.List;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.Direction;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.MappingRule;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.path.Literal;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.jspecify.annotations.Nullable;

/** One resource of a REDCap form's table, with the rules that write it. */
record FormResource(String form, String slot, String type, List<MappingRule> rules) {
  static List<FormResource> all(Terminology terminology) {
    return FormMappings.forms(terminology.files()).stream()
        .flatMap(
            form -> FormMappings.validSlots(form, terminology).stream().map(slot -> of(form, slot)))
        .toList();
  }

  private static FormResource of(String form, ResourceSlot slot) {
    return new FormResource(
        form,
        slot.name(),
        slot.type(),
        slot.rules().stream().filter(FormResource::writes).toList());
  }

  /** The code that the table gives every such resource, or null if an answer chooses it. */
  @Nullable CodeableConcept constantCode() {
    List<MappingRule> coding = at("code");
    Literal constant = coding.size() == 1 ? coding.get(0).literal() : null;
    return constant != null && constant.toElement() instanceof CodeableConcept code ? code : null;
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
    return resultRules().map(MappingRule::column).distinct().toList();
  }

  /**
   * The rules of the results that a constant belongs to: in a panel those of its component, or else
   * the resource's own.
   */
  List<MappingRule> resultsBeside(RulePath constant, boolean panel) {
    String component = constant.componentCode();
    return resultRules()
        .filter(
            rule ->
                (panel && component.isEmpty())
                    || component.equals(RulePath.of(rule).componentCode()))
        .toList();
  }

  private Stream<MappingRule> resultRules() {
    return rules.stream()
        .filter(rule -> type.equals("Observation") && !rule.column().isEmpty())
        .filter(rule -> rule.path() != null && RulePath.of(rule).isResult());
  }
}

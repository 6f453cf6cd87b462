package org.dm1bridge.cdisc.internal.sdtm;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.hl7.fhir.r4.model.PlanDefinition;

/**
 * Takes what the input's define.xml says through the hub. It rides in the PlanDefinition of {@link
 * DatasetShapes}, under names such as {@code AGE:method} and {@code LBORRES.GLUC:origin}. Its texts
 * are values, so the rules on free text apply to them.
 */
public final class CarriedLineage {
  private static final String ORIGIN = "origin";
  private static final String METHOD = "method";
  private static final String COMMENT = "comment";

  private CarriedLineage() {}

  /** Adds what is declared of these variables of a dataset. */
  public static void write(
      Map<String, Lineage> declared, String dataset, Set<String> variables, PlanDefinition plan) {
    declared.forEach(
        (name, lineage) -> {
          String item = StringUtils.substringAfter(name, '.');
          if (name.startsWith(dataset + ".")
              && variables.contains(StringUtils.substringBefore(item, '.'))) {
            for (Lineage.Origin origin : lineage.origins()) {
              plan.addExtension(
                  new SourceOverride(
                          item + ":" + ORIGIN,
                          origin.description(),
                          "",
                          origin.type(),
                          origin.source(),
                          "",
                          null)
                      .toExtension());
            }
            addText(item + ":" + METHOD, lineage.method(), plan);
            addText(item + ":" + COMMENT, lineage.comment(), plan);
          }
        });
  }

  private static void addText(String name, String text, PlanDefinition plan) {
    if (!text.isEmpty()) {
      plan.addExtension(SourceOverride.of(name, text, "").toExtension());
    }
  }

  /** Adds what a dataset's PlanDefinition carries to the map. */
  static void read(PlanDefinition plan, String dataset, Map<String, Lineage> declared) {
    for (SourceOverride part : SourceOverride.inOrder(plan)) {
      Lineage lineage =
          switch (StringUtils.substringAfterLast(part.name(), ':')) {
            case ORIGIN ->
                new Lineage(
                    List.of(new Lineage.Origin(part.origin(), part.evaluator(), part.value())),
                    "",
                    "");
            case METHOD -> new Lineage(List.of(), part.value(), "");
            case COMMENT -> new Lineage(List.of(), "", part.value());
            default -> null;
          };
      if (lineage != null) {
        declared.merge(
            dataset + "." + StringUtils.substringBeforeLast(part.name(), ":"),
            lineage,
            Lineage::and);
      }
    }
  }
}

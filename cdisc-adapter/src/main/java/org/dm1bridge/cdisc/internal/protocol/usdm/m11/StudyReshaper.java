package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.common.M11Sections;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/**
 * Reshapes a USDM tree to the outline of M11, so that each attribute has one FHIR element and a
 * table can do the rest. Unfolding gives USDM's own shape again, also to a protocol that never had
 * it.
 */
public final class StudyReshaper {
  public static final String OFFICIAL_TITLE = "C207616";
  private static final String PROPRIETARY = "C71898";
  private static final String NONPROPRIETARY = "C97054";
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}");

  private final M11Sections sections;
  private final List<TableRow> identifierKinds;

  public StudyReshaper(MappingFiles files) {
    sections = new M11Sections(files);
    identifierKinds = files.rows("protocol/identifiers.csv");
  }

  public void fold(UsdmNode study) {
    UsdmNode version = study.one("versions");
    UsdmNode title =
        version.takeFirst(
            "titles", one -> one.codeOf("type").equals(OFFICIAL_TITLE) && one.has("text"));
    version.set("officialTitle", title.take("text").absorb(title.one("type")));
    PartyReshaper.fold(version, identifierKinds);
    AmendmentReshaper.fold(study, sections);
    NarrativeReshaper.fold(study, sections);
    version.all("administrableProducts").forEach(StudyReshaper::foldProduct);
    UsdmNode design = version.one("studyDesigns");
    for (UsdmNode objective : design.all("objectives")) {
      objective
          .takeAll("endpoints")
          .forEach(
              endpoint ->
                  design.add(
                      "endpoints", endpoint.set("objectiveId", UsdmNode.of(objective.id()))));
    }
    if (!design.isEmpty()) {
      foldPopulation(version, design);
    }
  }

  public void unfold(UsdmNode study) {
    UsdmNode version = study.one("versions");
    if (version.has("officialTitle")) {
      version.add(
          "titles",
          new UsdmNode("StudyTitle")
              .set("text", version.take("officialTitle"))
              .set("type", UsdmNode.cdisc(OFFICIAL_TITLE, "Official Study Title")));
    }
    PartyReshaper.unfold(version, identifierKinds);
    NarrativeReshaper.unfold(study);
    AmendmentReshaper.unfold(study, sections);
    version.all("administrableProducts").forEach(StudyReshaper::unfoldProduct);
    UsdmNode design = version.one("studyDesigns");
    design
        .takeAll("endpoints")
        .forEach(endpoint -> objectiveOf(endpoint, design).add("endpoints", endpoint));
    unfoldPopulation(version, design);
    version.takeIf("studyDesigns", one -> one.names().isEmpty());
  }

  /**
   * UDP does not say which objective an outcome measure serves, so such a one gets an objective of
   * its own.
   */
  private static UsdmNode objectiveOf(UsdmNode endpoint, UsdmNode design) {
    String id = endpoint.take("objectiveId").value();
    return design.all("objectives").stream()
        .filter(one -> !id.isEmpty() && one.id().equals(id))
        .findFirst()
        .orElseGet(
            () -> {
              UsdmNode objective = new UsdmNode("Objective");
              design.add("objectives", objective);
              return objective;
            });
  }

  private static void foldPopulation(UsdmNode version, UsdmNode design) {
    UsdmNode population =
        design.has("population") ? design.one("population") : new UsdmNode("StudyDesignPopulation");
    UsdmNode planned = population.one("plannedEnrollmentNumber");
    if (planned.has("value")
        && !planned.has("unit")
        && COUNT.matcher(planned.one("value").number()).matches()) {
      design.set(
          "targetNumber",
          UsdmNode.of(planned.one("value").number())
              .absorb(population.take("plannedEnrollmentNumber")));
    }
    SharedTextItems items = new SharedTextItems(version, "eligibilityCriterionItems");
    for (UsdmNode criterion : design.takeAll("eligibilityCriteria")) {
      items.pull(criterion, "criterionItemId", "wording");
      population.add("criteria", criterion);
    }
    design.set("population", population);
  }

  private static void unfoldPopulation(UsdmNode version, UsdmNode design) {
    UsdmNode population =
        design.has("population") ? design.one("population") : new UsdmNode("StudyDesignPopulation");
    if (design.has("targetNumber")) {
      design.set(
          "population",
          population.set(
              "plannedEnrollmentNumber",
              new UsdmNode("Quantity").set("value", design.take("targetNumber"))));
    }
    SharedTextItems items = new SharedTextItems(version, "eligibilityCriterionItems");
    Map<String, Integer> counts = new HashMap<>();
    for (UsdmNode criterion : population.takeAll("criteria")) {
      int number = counts.merge(criterion.codeOf("category"), 1, Integer::sum);
      if (!criterion.has("identifier")) {
        criterion.set("identifier", UsdmNode.of(String.valueOf(number)));
      }
      items.push(criterion, "criterionItemId", "wording", "EligibilityCriterionItem");
      design.add("eligibilityCriteria", criterion);
    }
  }

  private static void foldProduct(UsdmNode product) {
    if (product.has("label")) {
      product.add(
          "names",
          new UsdmNode("ProductName")
              .set("text", product.take("label"))
              .set("type", UsdmNode.cdisc(PROPRIETARY, "Proprietary Name(s)")));
    }
    for (UsdmNode ingredient : product.all("ingredients")) {
      UsdmNode label = ingredient.one("substance").one("label");
      if (!label.isEmpty()) {
        product.add(
            "names",
            new UsdmNode("ProductName")
                .set("text", label)
                .set("type", UsdmNode.cdisc(NONPROPRIETARY, "Nonproprietary Name(s)")));
      }
    }
  }

  private static void unfoldProduct(UsdmNode product) {
    boolean listed = product.has("ingredients");
    for (UsdmNode name : product.takeAll("names")) {
      if (!name.codeOf("type").equals(NONPROPRIETARY)) {
        product.add(
            product.has("label") ? "notes" : "label",
            product.has("label")
                ? new UsdmNode("CommentAnnotation").set("text", name.one("text"))
                : name.one("text"));
      } else if (!listed) {
        product.add(
            "ingredients",
            new UsdmNode("Ingredient")
                .set("substance", new UsdmNode("Substance").set("label", name.one("text"))));
      }
    }
  }
}

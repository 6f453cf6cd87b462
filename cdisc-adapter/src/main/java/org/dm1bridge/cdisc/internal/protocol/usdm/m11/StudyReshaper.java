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
 * Reshapes a USDM tree to the outline of ICH M11, so that each attribute has one FHIR element and
 * usdm.csv can map it. The reverse gives USDM's shape, even to a protocol that came as UDP.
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

  public void toM11(UsdmNode study) {
    UsdmNode version = study.one("versions");
    UsdmNode title =
        version.takeFirst(
            "titles", each -> each.codeOf("type").equals(OFFICIAL_TITLE) && each.has("text"));
    version.set("officialTitle", title.take("text").mergeSources(title.one("type")));
    PartyReshaper.toM11(version, identifierKinds);
    AmendmentReshaper.toM11(study, sections);
    NarrativeReshaper.toM11(study, sections);
    version.all("administrableProducts").forEach(StudyReshaper::productToM11);
    UsdmNode design = version.one("studyDesigns");
    for (UsdmNode objective : design.all("objectives")) {
      for (UsdmNode endpoint : objective.takeAll("endpoints")) {
        design.add("endpoints", endpoint.set("objectiveId", objective.id()));
      }
    }
    if (!design.isEmpty()) {
      populationToM11(version, design);
    }
  }

  public void toUsdm(UsdmNode study) {
    UsdmNode version = study.one("versions");
    if (version.has("officialTitle")) {
      UsdmNode title = new UsdmNode("StudyTitle").set("text", version.take("officialTitle"));
      version.add("titles", title.setCode("type", OFFICIAL_TITLE, "Official Study Title"));
    }
    PartyReshaper.toUsdm(version, identifierKinds);
    NarrativeReshaper.toUsdm(study);
    AmendmentReshaper.toUsdm(study, sections);
    version.all("administrableProducts").forEach(StudyReshaper::productToUsdm);
    UsdmNode design = version.one("studyDesigns");
    for (UsdmNode endpoint : design.takeAll("endpoints")) {
      objectiveOf(endpoint, design).add("endpoints", endpoint);
    }
    populationToUsdm(version, design);
    version.takeIf("studyDesigns", each -> each.attributeNames().isEmpty());
  }

  /**
   * The endpoint's objective. UDP does not name one, so its outcome measures each get a new one.
   */
  private static UsdmNode objectiveOf(UsdmNode endpoint, UsdmNode design) {
    String id = endpoint.take("objectiveId").value();
    UsdmNode objective = design.find("objectives", other -> !id.isEmpty() && other.id().equals(id));
    if (objective.isEmpty()) {
      objective = new UsdmNode("Objective");
      design.add("objectives", objective);
    }
    return objective;
  }

  private static void populationToM11(UsdmNode version, UsdmNode design) {
    UsdmNode population =
        design.has("population") ? design.one("population") : new UsdmNode("StudyDesignPopulation");
    UsdmNode planned = population.one("plannedEnrollmentNumber");
    String number = planned.one("value").number();
    if (!planned.has("unit") && COUNT.matcher(number).matches()) {
      population.take("plannedEnrollmentNumber");
      design.set("targetNumber", UsdmNode.of(number).mergeSources(planned));
    }
    SharedTextItems items = SharedTextItems.ofCriteria(version);
    for (UsdmNode criterion : design.takeAll("eligibilityCriteria")) {
      items.inline(criterion);
      population.add("criteria", criterion);
    }
    design.set("population", population);
  }

  private static void populationToUsdm(UsdmNode version, UsdmNode design) {
    UsdmNode population =
        design.has("population") ? design.one("population") : new UsdmNode("StudyDesignPopulation");
    if (design.has("targetNumber")) {
      UsdmNode planned = new UsdmNode("Quantity").set("value", design.take("targetNumber"));
      design.set("population", population.set("plannedEnrollmentNumber", planned));
    }
    SharedTextItems items = SharedTextItems.ofCriteria(version);
    Map<String, Integer> counts = new HashMap<>();
    for (UsdmNode criterion : population.takeAll("criteria")) {
      int number = counts.merge(criterion.codeOf("category"), 1, Integer::sum);
      if (!criterion.has("identifier")) {
        criterion.set("identifier", String.valueOf(number));
      }
      items.extract(criterion);
      design.add("eligibilityCriteria", criterion);
    }
  }

  private static void productToM11(UsdmNode product) {
    addName(product, product.take("label"), PROPRIETARY, "Proprietary Name(s)");
    for (UsdmNode ingredient : product.all("ingredients")) {
      UsdmNode label = ingredient.one("substance").one("label");
      addName(product, label, NONPROPRIETARY, "Nonproprietary Name(s)");
    }
  }

  private static void addName(UsdmNode product, UsdmNode text, String type, String decode) {
    if (!text.isEmpty()) {
      product.add(
          "names", new UsdmNode("ProductName").set("text", text).setCode("type", type, decode));
    }
  }

  private static void productToUsdm(UsdmNode product) {
    boolean hasIngredients = product.has("ingredients");
    for (UsdmNode name : product.takeAll("names")) {
      if (name.codeOf("type").equals(NONPROPRIETARY)) {
        if (!hasIngredients) {
          UsdmNode substance = new UsdmNode("Substance").set("label", name.one("text"));
          product.add("ingredients", new UsdmNode("Ingredient").set("substance", substance));
        }
      } else if (product.has("label")) {
        product.add("notes", new UsdmNode("CommentAnnotation").set("text", name.one("text")));
      } else {
        product.add("label", name.one("text"));
      }
    }
  }
}

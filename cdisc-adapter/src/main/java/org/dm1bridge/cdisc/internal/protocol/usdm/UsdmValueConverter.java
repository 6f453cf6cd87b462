package org.dm1bridge.cdisc.internal.protocol.usdm;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import ca.uhn.fhir.parser.DataFormatException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.protocol.common.Xhtml;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmModel;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Narrative.NarrativeStatus;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;

/**
 * Converts USDM's plain values and codes to FHIR elements, and back. The element's type decides
 * how.
 */
final class UsdmValueConverter {
  /** On a string: its XHTML, which is used only while its text still equals the string. */
  private static final String MARKUP = "http://hl7.org/fhir/StructureDefinition/rendering-xhtml";

  /** On a string that is a code: the whole Coding. */
  private static final String CODING = "http://hl7.org/fhir/StructureDefinition/iso21090-SC-coding";

  private final UsdmCodes codes;

  UsdmValueConverter(UsdmCodes codes) {
    this.codes = codes;
  }

  /** An empty element of the FHIR type that holds an unmapped attribute. */
  static Type elementFor(UsdmModel.Attribute attribute) {
    return switch (attribute.type()) {
      case "Code" -> new Coding();
      case "AliasCode" -> new CodeableConcept();
      case "boolean" -> new BooleanType();
      case "number" -> new DecimalType();
      case "integer" -> new IntegerType();
      case "date" -> new DateType();
      default -> new StringType();
    };
  }

  /** Fills an empty element, and says whether its type can hold the value. */
  boolean write(UsdmNode node, Base element, String list) {
    if (element instanceof Narrative narrative) {
      narrative.setStatus(NarrativeStatus.ADDITIONAL).setDivAsString(Xhtml.clean(node.value()));
    } else if (element instanceof Quantity quantity) {
      Coding unit = codes.toFhir(node.one("unit"), "");
      quantity.setSystem(unit.getSystem()).setCode(unit.getCode()).setUnit(unit.getDisplay());
      if (node.has("value")) {
        quantity.getValueElement().setValueAsString(node.get("value"));
      }
    } else if (element instanceof Coding coding) {
      codes.toFhir(node, list).copyValues(coding);
    } else if (element instanceof CodeableConcept concept) {
      Coding coding = codes.toFhir(node, list);
      if (isNotBlank(coding.getCode())) {
        concept.addCoding(coding);
      } else {
        concept.setText(coding.getDisplay());
      }
      node.all("standardCodeAliases").forEach(alias -> concept.addCoding(codes.toFhir(alias, "")));
    } else {
      return element instanceof PrimitiveType<?> primitive && writePlain(node, primitive, list);
    }
    return !element.isEmpty();
  }

  private boolean writePlain(UsdmNode node, PrimitiveType<?> element, String list) {
    String text = node.value();
    if (text.isEmpty()) {
      Coding coding = codes.toFhir(node, list);
      if (!list.isEmpty() && coding.hasSystem()) {
        return false;
      }
      text = isNotBlank(coding.getCode()) ? coding.getCode() : node.text();
      if (list.isEmpty() && isNotBlank(coding.getCode())) {
        element.addExtension(CODING, coding);
      }
    } else if (Xhtml.isMarkup(text)) {
      element.addExtension(MARKUP, new StringType(Xhtml.clean(text)));
      text = Xhtml.plain(text);
    }
    try {
      element.setValueAsString(text.isEmpty() ? null : text);
      return !element.isEmpty();
    } catch (IllegalArgumentException | DataFormatException e) {
      return false;
    }
  }

  /** The element as a value of the attribute, or an empty node if it is none. */
  UsdmNode read(Base element, UsdmModel.Attribute attribute, String list) {
    if (attribute.type().equals("Quantity")) {
      return readQuantity(element);
    }
    if (element instanceof Narrative narrative) {
      boolean empty = narrative.getStatus() == NarrativeStatus.EMPTY || !narrative.hasDiv();
      return UsdmNode.of(empty ? "" : Xhtml.clean(narrative.getDivAsString()));
    }
    if (attribute.isPlain() && element instanceof PrimitiveType<?> primitive) {
      return readPlain(primitive, attribute);
    }
    List<UsdmNode> found = codesIn(element, list);
    if (found.isEmpty() || attribute.isPlain() == found.get(0).value().isEmpty()) {
      return UsdmNode.none();
    }
    return attribute.type().equals("AliasCode")
        ? new UsdmNode("AliasCode")
            .set("standardCode", found.get(0))
            .set("standardCodeAliases", found.subList(1, found.size()))
        : found.get(0);
  }

  /** The codes of an element, CDISC's first. A text alone is a decode without a code. */
  private List<UsdmNode> codesIn(Base element, String list) {
    List<Coding> codings = new ArrayList<>();
    if (element instanceof CodeableConcept concept) {
      for (Coding coding : concept.getCoding()) {
        codings.add(
            isNotBlank(coding.getDisplay()) ? coding : coding.copy().setDisplay(concept.getText()));
      }
      if (codings.isEmpty() && isNotBlank(concept.getText())) {
        return List.of(UsdmNode.code("", "", concept.getText()));
      }
    } else if (element instanceof Coding coding) {
      codings.add(coding);
    } else if (element.hasPrimitiveValue()) {
      String text = element.primitiveValue();
      Extension whole = Fhir.find(element, CODING);
      codings.add(
          whole != null
                  && whole.getValue() instanceof Coding coding
                  && text.equals(coding.getCode())
              ? coding
              : new Coding(null, text, text));
    }
    return codings.stream()
        .map(coding -> codes.fromFhir(coding, list))
        .filter(code -> !code.isEmpty())
        .sorted(Comparator.comparing(code -> !code.get("codeSystem").equals(UsdmCodes.CDISC)))
        .toList();
  }

  private static UsdmNode readPlain(PrimitiveType<?> element, UsdmModel.Attribute attribute) {
    String text = Objects.toString(element.getValueAsString(), "").strip();
    if (element instanceof BaseDateTimeType && attribute.type().equals("date")) {
      // USDM has whole days only.
      return UsdmNode.of(text.length() < 10 ? "" : text.substring(0, 10));
    }
    if (!attribute.type().equals("string")
        && !elementFor(attribute).getClass().isInstance(element)) {
      return UsdmNode.none();
    }
    String markup = Fhir.text(element, MARKUP);
    if (markup != null && Xhtml.plain(markup).equals(text)) {
      return UsdmNode.of(Xhtml.clean(markup));
    }
    return UsdmNode.of(Xhtml.isMarkup(text) ? Xhtml.escape(text) : text);
  }

  private UsdmNode readQuantity(Base element) {
    if (!(element instanceof Quantity quantity)) {
      return element instanceof IntegerType count && count.hasValue()
          ? new UsdmNode("Quantity").set("value", count.getValueAsString())
          : UsdmNode.none();
    }
    if (!quantity.getValueElement().hasValue()) {
      return UsdmNode.none();
    }
    UsdmNode node = new UsdmNode("Quantity").set("value", quantity.getValue().toPlainString());
    if (isNotBlank(quantity.getCode()) || isNotBlank(quantity.getUnit())) {
      Coding unit = new Coding(quantity.getSystem(), quantity.getCode(), quantity.getUnit());
      node.set("unit", new UsdmNode("AliasCode").set("standardCode", codes.fromFhir(unit, "")));
    }
    return node;
  }
}

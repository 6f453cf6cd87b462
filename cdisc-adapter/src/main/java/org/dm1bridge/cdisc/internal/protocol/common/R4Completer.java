package org.dm1bridge.cdisc.internal.protocol.common;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import java.util.Set;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.hl7.fhir.r4.model.BackboneElement;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Composition;
import org.hl7.fhir.r4.model.Composition.SectionComponent;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.ResearchStudy;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Signature;
import org.jspecify.annotations.Nullable;

/**
 * Fills the elements that R4 requires, and those that a reader who ignores extensions looks for.
 */
public final class R4Completer {
  private static final String STATUS = ProtocolUrls.expand("r5:ResearchStudy.status");
  private static final Set<String> SPONSOR_ROLES = Set.of("C70793", "sponsor", "lead-sponsor");

  private R4Completer() {}

  /** Completes a protocol that has just been read from a file. */
  public static void complete(Protocol protocol, StatusTable statuses, String file) {
    for (Resource resource : protocol.resources()) {
      if (resource instanceof ResearchStudy study) {
        fillStatus(study, statuses);
        fillSponsor(study, protocol.record());
        fillFocus(study, protocol.record());
      } else if (resource instanceof Composition composition && !composition.hasSubject()) {
        composition.setSubject(Fhir.reference(protocol.study()));
      }
      Elements.walk(resource, element -> fillRequired(element, protocol, file));
    }
  }

  private static void fillStatus(ResearchStudy study, StatusTable statuses) {
    if (!study.hasStatus()) {
      if (Fhir.find(study, STATUS) == null) {
        study.addExtension(STATUS, new CodeType("unknown"));
      }
      String status = statuses.toR4("ResearchStudy", String.valueOf(Fhir.text(study, STATUS)));
      study.getStatusElement().setValueAsString(status);
    }
  }

  private static void fillSponsor(ResearchStudy study, HubRecord record) {
    for (Extension party :
        study.getExtensionsByUrl(ProtocolUrls.expand("r5:ResearchStudy.associatedParty"))) {
      if (!study.hasSponsor()
          && part(party, "role") instanceof CodeableConcept role
          && role.getCoding().stream()
              .anyMatch(
                  coding ->
                      isNotBlank(coding.getCode()) && SPONSOR_ROLES.contains(coding.getCode()))
          && part(party, "party") instanceof Reference reference
          && record.resolve(reference.getReference()) instanceof Organization) {
        study.setSponsor(new Reference(reference.getReference()));
      }
    }
  }

  private static void fillFocus(ResearchStudy study, HubRecord record) {
    for (Extension focus : study.getExtensionsByUrl(ProtocolUrls.FOCUS)) {
      if (focus.getValue() instanceof Reference reference
          && record.resolve(reference.getReference()) instanceof Medication product) {
        Extension name =
            Fhir.find(product, ProtocolUrls.expand("r5:MedicinalProductDefinition.name"));
        String text = name == null ? null : Fhir.text(name, "productName");
        if (text != null) {
          study.addFocus().setText(text).addExtension(Fhir.DERIVED, new BooleanType(true));
        }
      }
    }
  }

  private static @Nullable Base part(Extension owner, String name) {
    Extension part = Fhir.find(owner, name);
    return part == null ? null : part.getValue();
  }

  private static void fillRequired(Base element, Protocol protocol, String file) {
    if (element instanceof SectionComponent section
        && !section.hasText()
        && !section.hasSection()
        && !section.hasEntry()) {
      Narrative text = section.getText().setStatus(Narrative.NarrativeStatus.EMPTY);
      text.setDivAsString(Xhtml.clean("This section has no content."));
    }
    if (!(element instanceof Resource
        || element instanceof BackboneElement
        || element instanceof Signature)) {
      return;
    }
    for (BaseRuntimeChildDefinition child : Elements.childrenOf(element)) {
      if (child.getMin() > 0
          && child.getAccessor().getValues(element).stream().allMatch(value -> value.isEmpty())) {
        String name = child.getElementName();
        String typed = child.getValidChildNames().contains(name) ? name : name + "CodeableConcept";
        Element absent =
            (Element)
                child.getChildByName(typed).newInstance(child.getInstanceConstructorArguments());
        absent.addExtension(Fhir.DATA_ABSENT, new CodeType("unknown"));
        child.getMutator().setValue(element, absent);
        String message =
            "FHIR requires this element, and the protocol does not give it. It is marked as unknown.";
        Finding finding = Finding.warning("protocol-incomplete", message).at(file, 0);
        protocol.report(finding.in(element.fhirType() + "." + name));
      }
    }
  }
}

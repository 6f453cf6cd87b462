package org.dm1bridge.core.internal.fhir.normalise;

import static org.apache.commons.lang3.StringUtils.isBlank;

import ca.uhn.fhir.context.BaseRuntimeDeclaredChildDefinition;
import java.util.List;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the meaning of a primitive that has extensions and no value. In the hub, each such
 * primitive has data-absent-reason, which mapping tables read as no value.
 */
public final class MaskedValues {
  static final Finding COMPARATOR =
      Finding.warning(
          "masked-modifier",
          "This quantity's comparator has no value. Its number alone would read as exact, so that is marked as absent too. Export the comparator.");
  private static final Finding MODIFIER =
      Finding.warning(
          "masked-modifier",
          "This element is masked, and may say that the event did not take place, so the resource gave no row. Export it with its value.");

  /** The null flavour that means what data-absent-reason calls masked. */
  private static final String MASKED_FLAVOUR = "MSK";

  /** The elements of a resource that can negate it. A clinical status only says how it went on. */
  private static final ClassValue<List<ElementLayout.Child>> MODIFIERS =
      new ClassValue<>() {
        @Override
        protected List<ElementLayout.Child> computeValue(Class<?> type) {
          return type == Patient.class || type == Consent.class
              ? List.of()
              : ElementLayout.of(type).children().stream()
                  .filter(
                      child ->
                          ((BaseRuntimeDeclaredChildDefinition) child.definition()).isModifier())
                  .filter(child -> !child.repeats() && !child.name().equals("clinicalStatus"))
                  .toList();
        }
      };

  private MaskedValues() {}

  /**
   * Marks each primitive without a value, in a resource that meets no {@link ResourceNormaliser}.
   */
  public static void markAll(Resource resource) {
    Elements.walk(
        resource,
        element -> {
          if (element instanceof PrimitiveType<?> primitive) {
            mark(primitive);
          }
        });
  }

  /**
   * Adds data-absent-reason to a primitive that has only foreign extensions. De-identification
   * removes those, and nothing would then show that the source has the element.
   */
  static void mark(PrimitiveType<?> primitive) {
    List<Extension> extensions = Elements.extensions(primitive);
    if (extensions.isEmpty()
        || primitive.hasValue()
        || Fhir.isAbsent(primitive)
        || extensions.stream()
            .anyMatch(one -> String.valueOf(one.getUrl()).startsWith(Fhir.BASE))) {
      return;
    }
    boolean masked =
        extensions.stream()
            .anyMatch(
                one ->
                    one.getValue() instanceof CodeType code
                        && MASKED_FLAVOUR.equals(code.getValue()));
    primitive.addExtension(Fhir.DATA_ABSENT, new CodeType(masked ? "masked" : "unknown"));
  }

  /** A validator looks for the code in its system, even if it has no value. */
  static void dropSystemOfAbsentCode(Coding coding) {
    if (coding.hasCodeElement()
        && !coding.getCodeElement().hasValue()
        && coding.getSystem() != null) {
      coding.setSystemElement(null).setVersionElement(null);
    }
  }

  /** Makes a number as absent as its comparator is, and tells whether it did. */
  static boolean hideWithComparator(Quantity quantity) {
    if (!quantity.hasComparator() || quantity.getComparatorElement().hasValue()) {
      return false;
    }
    mark(quantity.getComparatorElement());
    String reason = Fhir.text(quantity.getComparatorElement(), Fhir.DATA_ABSENT);
    DecimalType hidden = new DecimalType();
    hidden.addExtension(Fhir.DATA_ABSENT, new CodeType(isBlank(reason) ? "unknown" : reason));
    quantity.setValueElement(hidden).setComparatorElement(null);
    return true;
  }

  /** The name of a masked element that may negate the resource, such as its status, or null. */
  public static @Nullable String maskedModifier(Resource resource) {
    for (ElementLayout.Child child : MODIFIERS.get(resource.getClass())) {
      if (child.of(resource) instanceof Base value && hides(value)) {
        return child.name();
      }
    }
    return null;
  }

  /** A status that is merely unknown is one of FHIR's own, while a flag has no such value. */
  private static boolean hides(Base value) {
    if (value instanceof CodeableConcept concept && concept.hasCoding()) {
      return concept.getCoding().stream()
          .allMatch(
              coding ->
                  Fhir.isMasked(coding)
                      || (coding.hasCodeElement() && Fhir.isMasked(coding.getCodeElement())));
    }
    return value instanceof BooleanType ? Fhir.isAbsent(value) : Fhir.isMasked(value);
  }

  /**
   * Takes out the resources with a masked modifier, since a row could not say that it is in doubt.
   */
  public static void removeDoubtful(SubjectRecord record) {
    List<Resource> doubtful =
        record.resources().stream().filter(one -> maskedModifier(one) != null).toList();
    for (Resource resource : doubtful) {
      record.report(
          MODIFIER.in(resource.fhirType() + "." + maskedModifier(resource)), resource, null);
    }
    record.remove(doubtful, Fate.UNMAPPED, "a masked element may change its meaning");
  }
}

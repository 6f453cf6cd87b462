package org.dm1bridge.core.internal.fhir.read;

import java.util.List;
import java.util.function.Function;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Medication.MedicationIngredientComponent;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Ratio;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Substance;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a Medication says beside its name, as extensions of the resource that refers to it:
 * its form, its amount and the strengths of its ingredients.
 */
final class ProductDetails {
  private static final String FORM = Fhir.extension("dose-form");
  private static final String AMOUNT = Fhir.extension("product-amount");
  private static final String STRENGTHS = Fhir.extension("product-strength");
  private static final int DEEPEST = 3;
  private static final int MOST_INGREDIENTS = 100;

  private final Function<Reference, @Nullable Resource> lookUp;
  private final Extension strengths = new Extension(STRENGTHS);
  private int seen;

  private ProductDetails(Function<Reference, @Nullable Resource> lookUp) {
    this.lookUp = lookUp;
  }

  /** {@code lookUp} gives the resource that an ingredient's reference names, or null. */
  static void copy(
      Medication medication, DomainResource user, Function<Reference, @Nullable Resource> lookUp) {
    if (medication.hasForm()) {
      user.addExtension(FORM, medication.getForm().copy());
    }
    Type amount = usable(medication.getAmount());
    if (amount != null) {
      user.addExtension(AMOUNT, amount);
    }
    ProductDetails details = new ProductDetails(lookUp);
    details.addIngredients(medication, medication.getContained(), 0);
    if (details.strengths.hasExtension()) {
      user.addExtension(details.strengths);
    }
  }

  private void addIngredients(Medication medication, List<Resource> contained, int depth) {
    for (MedicationIngredientComponent ingredient : medication.getIngredient()) {
      if (++seen > MOST_INGREDIENTS) {
        return;
      }
      Resource target =
          ingredient.getItem() instanceof Reference item ? find(item, contained) : null;
      Type strength = usable(ingredient.getStrength());
      if (strength != null) {
        Extension entry = strengths.addExtension().setUrl("ingredient");
        CodeableConcept name = nameOf(ingredient.getItem(), target);
        // A product's only ingredient is the drug that the resource names.
        if (!name.isEmpty() && (depth > 0 || medication.getIngredient().size() > 1)) {
          entry.addExtension("substance", name);
        }
        entry.addExtension("strength", strength);
        if (depth > 0) {
          entry.addExtension("ofComponent", new BooleanType(true));
        }
      }
      if (target instanceof Medication component && depth < DEEPEST) {
        addIngredients(
            component, component.hasContained() ? component.getContained() : contained, depth + 1);
      }
    }
  }

  private @Nullable Resource find(Reference item, List<Resource> contained) {
    return contained.stream()
        .filter(inner -> References.localName(inner).equals(item.getReference()))
        .findFirst()
        .orElseGet(() -> lookUp.apply(item));
  }

  private static CodeableConcept nameOf(@Nullable Type item, @Nullable Resource target) {
    CodeableConcept code =
        item instanceof CodeableConcept concept
            ? concept
            : target instanceof Medication medication
                ? medication.getCode()
                : target instanceof Substance substance
                    ? substance.getCode()
                    : new CodeableConcept();
    return code.isEmpty() && item instanceof Reference reference
        ? new CodeableConcept().setText(reference.getDisplay())
        : code.copy();
  }

  /**
   * A copy that is valid R4, which allows no ratio without a denominator; null if it has no number.
   */
  private static @Nullable Type usable(Ratio ratio) {
    Quantity amount = ratio.getNumerator();
    if (amount.getValue() == null) {
      return null;
    }
    return ratio.getDenominator().getValue() != null
        ? ratio.copy()
        : ratio.getDenominator().isEmpty() ? amount.copy() : null;
  }
}

package org.dm1bridge.core.internal.fhir.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.TextFolding;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Medication;
import org.hl7.fhir.r4.model.Medication.MedicationIngredientComponent;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Substance;
import org.jspecify.annotations.Nullable;

/**
 * Says which drug one reference to a Medication means: its code, or else its active ingredients,
 * which may be other Medications. A combination has the names of its parts as its text, and no
 * code.
 */
final class MedicationNamer {
  private static final int DEEPEST = 8;

  private final Terminology terminology;
  private final Function<Reference, @Nullable Resource> lookUp;

  /** What each reference gave. It is empty while it is being read, which ends a cycle. */
  private final Map<String, List<CodeableConcept>> known = new HashMap<>();

  private boolean complete = true;

  /** {@code lookUp} gives the resource that a reference names, or null. */
  MedicationNamer(Terminology terminology, Function<Reference, @Nullable Resource> lookUp) {
    this.terminology = terminology;
    this.lookUp = lookUp;
  }

  /** The drug, which is empty if nothing names it. */
  CodeableConcept nameOf(Reference reference) {
    List<CodeableConcept> drugs = drugsOf(reference, List.of(), 0);
    complete &= !drugs.isEmpty();
    return drugs.size() == 1 ? drugs.get(0) : new CodeableConcept().setText(joined(drugs));
  }

  /** Whether the name was found, and no ingredient that it needs is missing from the input. */
  boolean isComplete() {
    return complete;
  }

  private List<CodeableConcept> drugsOf(Reference reference, List<Resource> contained, int depth) {
    String written = reference.getReference();
    Resource target =
        contained.stream()
            .filter(inner -> References.localName(inner).equals(written))
            .findFirst()
            .orElse(null);
    String key = target == null ? written : null;
    List<CodeableConcept> drugs = key == null ? null : known.putIfAbsent(key, List.of());
    if (drugs == null) {
      target = depth == DEEPEST ? null : target != null ? target : lookUp.apply(reference);
      complete &= target != null || written == null;
      drugs = drugsIn(target, reference.getDisplay(), contained, depth);
      if (key != null) {
        known.put(key, drugs);
      }
    }
    return drugs;
  }

  private List<CodeableConcept> drugsIn(
      @Nullable Resource target, @Nullable String display, List<Resource> contained, int depth) {
    CodeableConcept code =
        target instanceof Medication medication
            ? medication.getCode()
            : target instanceof Substance substance ? substance.getCode() : new CodeableConcept();
    boolean coded = code.getCoding().stream().anyMatch(this::namesSomething);
    if (wordsOf(code) != null || (coded && display != null)) {
      return List.of(wordsOf(code) != null ? code : code.setText(display));
    }
    boolean completeBefore = complete;
    List<CodeableConcept> parts =
        target instanceof Medication medication
            ? ingredientsOf(medication, contained, depth)
            : List.of();
    if (coded) {
      // The ingredients only lend their words to a code that has none.
      boolean worded = complete && parts.stream().allMatch(part -> wordsOf(part) != null);
      complete = completeBefore;
      return List.of(worded ? code.setText(joined(parts)) : code);
    }
    if (display != null && (parts.size() != 1 || !complete)) {
      return List.of(new CodeableConcept().setText(display));
    }
    if (display != null && wordsOf(parts.get(0)) == null) {
      parts.get(0).setText(display);
    }
    return parts.isEmpty() && code.hasCoding() ? List.of(code) : parts;
  }

  private List<CodeableConcept> ingredientsOf(
      Medication medication, List<Resource> contained, int depth) {
    List<Resource> within = medication.hasContained() ? medication.getContained() : contained;
    Map<String, CodeableConcept> byLabel = new LinkedHashMap<>();
    for (MedicationIngredientComponent ingredient : medication.getIngredient()) {
      if (Boolean.FALSE.equals(ingredient.getIsActiveElement().getValue())) {
        continue;
      }
      List<CodeableConcept> parts =
          ingredient.getItem() instanceof Reference item
              ? drugsOf(item, within, depth + 1)
              : ingredient.getItem() instanceof CodeableConcept item ? List.of(item) : List.of();
      for (CodeableConcept part : parts) {
        if (!labelOf(part).isEmpty()) {
          byLabel.putIfAbsent(TextFolding.fold(labelOf(part)), part);
        }
      }
    }
    List<CodeableConcept> drugs = new ArrayList<>(byLabel.values());
    if (!drugs.stream().allMatch(this::isVehicle)) {
      drugs.removeIf(this::isVehicle);
    }
    return drugs;
  }

  private boolean isVehicle(CodeableConcept drug) {
    CodeList vehicles = terminology.list("medication-vehicle");
    return drug.getCoding().stream()
        .anyMatch(
            coding ->
                vehicles.withCode(Objects.toString(coding.getSystem(), ""), coding.getCode())
                    != null);
  }

  private boolean namesSomething(Coding coding) {
    return coding.getCode() != null
        && !Fhir.isAbsent(coding)
        && !terminology.absence().namesNothing(coding);
  }

  private @Nullable String joined(List<CodeableConcept> drugs) {
    return drugs.isEmpty() ? null : String.join(" + ", drugs.stream().map(this::labelOf).toList());
  }

  private String labelOf(CodeableConcept drug) {
    String words = wordsOf(drug);
    return words != null
        ? words
        : drug.getCoding().stream()
            .filter(this::namesSomething)
            .map(Coding::getCode)
            .findFirst()
            .orElse("");
  }

  private @Nullable String wordsOf(CodeableConcept drug) {
    return drug.getText() != null
        ? drug.getText()
        : drug.getCoding().stream()
            .filter(coding -> !terminology.absence().namesNothing(coding))
            .map(Coding::getDisplay)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }
}

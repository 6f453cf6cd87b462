package org.dm1bridge.core.tabular.convert;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * The words for a concept: its text, else the label that a user chose, else any label, else the
 * code itself.
 */
final class LabelConverter implements Converter {
  private final boolean concept;

  LabelConverter(ElementType type) {
    ConverterRegistry.require(
        type, "a CodeableConcept or Coding", CodeableConcept.class, Coding.class);
    concept = type.is(CodeableConcept.class);
  }

  @Override
  public Base write(String text, Context context) {
    return concept ? new CodeableConcept().setText(text) : new Coding().setDisplay(text);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (element instanceof Coding coding) {
      return Text.of(
          isNotBlank(coding.getDisplay()) ? coding.getDisplay() : coding.getCode(), coding);
    }
    if (element instanceof CodeableConcept whole) {
      if (isNotBlank(whole.getText())) {
        return Text.of(whole.getText(), whole.getTextElement());
      }
      List<Coding> codings = whole.getCoding();
      Optional<Coding> labelled =
          codings.stream()
              .filter(one -> isNotBlank(one.getDisplay()))
              .min(Comparator.comparing(coding -> !isUserSelected(coding)));
      return codings.isEmpty() ? null : read(labelled.orElse(codings.get(0)), context);
    }
    return element instanceof PrimitiveType<?> primitive
        ? Text.of(primitive.getValueAsString(), primitive)
        : null;
  }

  private static boolean isUserSelected(Coding coding) {
    return coding.hasUserSelected()
        && Boolean.TRUE.equals(coding.getUserSelectedElement().getValue());
  }
}

package org.dm1bridge.core.tabular.convert;

import com.google.common.base.Strings;
import java.util.Collection;
import java.util.Objects;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A value of a code list, as a Coding, a CodeableConcept or a primitive such as a code or boolean.
 */
final class CodeConverter implements Converter {
  private final ElementType type;
  private final CodeList list;

  CodeConverter(ElementType type, CodeList list) {
    String wanted = "a code, Coding or CodeableConcept";
    ConverterRegistry.require(
        type, wanted, PrimitiveType.class, Coding.class, CodeableConcept.class);
    this.type = type;
    this.list = list;
  }

  @Override
  public @Nullable Base write(String text, Context context) throws InvalidValueException {
    CodeList.Choice choice = list.withValue(text);
    if (choice == null) {
      throw new InvalidValueException(
          "unknown-code",
          "This is not in the code list %1$s. Correct it, or add it to terminology/codes/%1$s.csv in a --mappings folder."
              .formatted(list.name()));
    }
    if (choice.code().isEmpty()) {
      return null;
    }
    if (type.is(PrimitiveType.class)) {
      Base primitive = type.parse(choice.code());
      if (primitive == null) {
        throw new InvalidValueException(
            "unknown-code",
            "The code list " + list.name() + " gives a code that the FHIR element does not allow.");
      }
      return primitive;
    }
    Coding coding =
        new Coding(
            Strings.emptyToNull(choice.system()),
            choice.code(),
            Strings.emptyToNull(choice.display()));
    return type.is(Coding.class) ? coding : new CodeableConcept(coding);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    CodeList.Choice choice =
        element instanceof Coding coding
            ? list.withCode(Objects.requireNonNullElse(coding.getSystem(), ""), coding.getCode())
            : list.withCode(null, element.primitiveValue());
    return choice == null ? null : Text.of(choice.value(), (Element) element);
  }

  @Override
  public Collection<CodeList.Choice> choices() {
    return list.choices();
  }

  @Override
  public boolean readsCodings() {
    return true;
  }
}

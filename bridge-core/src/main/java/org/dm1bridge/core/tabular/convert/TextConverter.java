package org.dm1bridge.core.tabular.convert;

import java.util.regex.Pattern;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.TimeType;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/** Any primitive, as it stands. */
class TextConverter implements Converter {
  private static final Pattern CODE = Pattern.compile("\\S++( \\S++)*+");
  private static final Pattern NO_SPACE = Pattern.compile("\\S++");
  private static final Pattern TIME = Pattern.compile("([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d");

  private final ElementType type;
  private final @Nullable Pattern shape;

  TextConverter(ElementType type) {
    ConverterRegistry.require(type, "a primitive element, such as a string", PrimitiveType.class);
    this.type = type;
    shape =
        type.is(CodeType.class)
            ? CODE
            : type.is(UriType.class) ? NO_SPACE : type.is(TimeType.class) ? TIME : null;
  }

  @Override
  public Base write(String text, Context context) throws InvalidValueException {
    String full =
        type.is(TimeType.class) && text.length() == "00:00".length() ? text + ":00" : text;
    Base element = shape == null || shape.matcher(full).matches() ? type.parse(full) : null;
    if (element == null) {
      throw new InvalidValueException(
          "invalid-value", "This is not a " + type.name() + " that the FHIR element allows.");
    }
    return element;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof PrimitiveType<?> primitive
        ? Text.of(primitive.getValueAsString(), primitive)
        : null;
  }
}

package org.dm1bridge.core.tabular.path;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;

/**
 * A value written in a table. For a Coding or CodeableConcept it is {@code system#code}, perhaps
 * with {@code |label}, where the system is a short name or a URL.
 */
public final class Literal {
  private final ElementType type;
  private final String text;
  private final @Nullable Coding coding;

  /** A decimal's value, since 0 and 0.0 are equal. */
  private final @Nullable BigDecimal number;

  private Literal(ElementType type, String text, @Nullable Coding coding) {
    this.type = type;
    this.text = text;
    this.coding = coding;
    number =
        coding == null && type.isKnown() && type.parse(text) instanceof DecimalType decimal
            ? decimal.getValue()
            : null;
  }

  /**
   * The literal as a value of this type.
   *
   * @throws BridgeException if the type cannot hold it
   */
  public static Literal of(String text, ElementType type, CodeSystems systems) {
    if (type.is(Coding.class)
        || type.is(CodeableConcept.class)
        || (!type.isKnown() && text.contains("#"))) {
      String[] labelled = text.split("\\|", 2);
      int hash = labelled[0].lastIndexOf('#');
      if (hash < 1 || hash == labelled[0].length() - 1) {
        throw TableMistakes.of(
            "write the code \"" + text + "\" as system#code, such as loinc#8302-2.");
      }
      String url = systemUrl(labelled[0].substring(0, hash), systems);
      String label = labelled.length == 2 ? labelled[1] : null;
      return new Literal(type, text, new Coding(url, labelled[0].substring(hash + 1), label));
    }
    String plain =
        text.startsWith("%") && type.is(UriType.class)
            ? systemUrl(text.substring(1), systems)
            : text;
    if (type.isKnown() && type.parse(plain) == null) {
      throw TableMistakes.of(
          "\"" + text + "\" is not a value that this " + type.name() + " can hold.");
    }
    return new Literal(type, plain, null);
  }

  private static String systemUrl(String name, CodeSystems systems) {
    String url = systems.url(name);
    if (url == null) {
      throw TableMistakes.of(systems.unknown(name));
    }
    return url;
  }

  /** Whether an element has this value. A CodeableConcept has it if any of its codings does. */
  public boolean matches(Base element) {
    if (number != null && element instanceof DecimalType decimal && decimal.getValue() != null) {
      return number.compareTo(decimal.getValue()) == 0;
    }
    if (coding == null) {
      return element.isPrimitive() && text.equals(element.primitiveValue());
    }
    if (element instanceof CodeableConcept concept) {
      return matchesAny(concept.getCoding());
    }
    return element instanceof Coding other
        && coding.getCode().equals(other.getCode())
        && coding.getSystem().equals(other.getSystem());
  }

  /** Whether any of the elements has this value. */
  public boolean matchesAny(List<? extends Base> elements) {
    for (int i = 0; i < elements.size(); i++) {
      if (matches(elements.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** A new element with this value. */
  public Base toElement() {
    if (coding == null) {
      return Objects.requireNonNull(type.parse(text));
    }
    Coding copy = new Coding(coding.getSystem(), coding.getCode(), coding.getDisplay());
    return type.is(Coding.class) ? copy : new CodeableConcept(copy);
  }
}

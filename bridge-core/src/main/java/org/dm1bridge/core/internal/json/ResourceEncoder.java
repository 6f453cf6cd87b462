package org.dm1bridge.core.internal.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.internal.model.SharedContext;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Writes a resource as one line of JSON: the same text as HAPI's parser writes, several times as
 * fast. Thread-safe.
 */
public final class ResourceEncoder {
  private static final ClassValue<Member[]> MEMBERS =
      new ClassValue<>() {
        @Override
        protected Member[] computeValue(Class<?> type) {
          // HAPI writes an extension's URL before all else.
          return ElementLayout.of(type).children().stream()
              .sorted(
                  Comparator.comparing(
                      child ->
                          !(type == Extension.class
                              && child.definition().getElementName().equals("url"))))
              .map(Member::new)
              .toArray(Member[]::new);
        }
      };

  private static final class Member {
    final ElementLayout.Child child;
    final @Nullable String fixedName;
    final Map<Class<?>, String> choiceNames = new ConcurrentHashMap<>();

    Member(ElementLayout.Child child) {
      this.child = child;
      String name = child.definition().getElementName();
      fixedName = child.definition().getValidChildNames().contains(name) ? name : null;
    }

    @Nullable String nameFor(Base value) {
      return fixedName != null
          ? fixedName
          : choiceNames.computeIfAbsent(
              value.getClass(),
              type -> child.definition().getChildNameByDatatype(value.getClass()));
    }
  }

  private final StringBuilder out = new StringBuilder(1024);
  private boolean unusual;

  private ResourceEncoder() {}

  public static String encode(Resource resource) {
    String quick = quickly(resource);
    return quick != null
        ? quick
        : SharedContext.R4.newJsonParser().encodeResourceToString(resource);
  }

  /** The text, or null for a resource with narrative, nested resources or another rarity. */
  static @Nullable String quickly(Resource resource) {
    ResourceEncoder encoder = new ResourceEncoder();
    encoder.out.append("{\"resourceType\":\"").append(resource.fhirType()).append("\",");
    encoder.members(resource);
    encoder.close('}');
    return encoder.unusual ? null : encoder.out.toString();
  }

  /** Each member ends in a comma, which {@link #close} takes back from the last. */
  private void members(Base parent) {
    for (Member member : MEMBERS.get(parent.getClass())) {
      Object value = member.child.of(parent);
      if (value instanceof Base element) {
        single(member, element, parent);
      } else if (value instanceof List<?> list) {
        list(member, list);
      } else if (value != null) {
        unusual = true;
      }
    }
  }

  private void single(Member member, Base element, Base parent) {
    String name = member.nameFor(element);
    if (name == null) {
      unusual = true;
    } else if (element instanceof PrimitiveType<?> primitive) {
      primitive(name, primitive, parent);
    } else {
      int start = out.length();
      name(name);
      if (!composite(element)) {
        out.setLength(start);
      }
    }
  }

  private void primitive(String name, PrimitiveType<?> primitive, Base parent) {
    String text = primitive.getValueAsString();
    if (primitive instanceof IdType id && parent instanceof Resource) {
      unusual |= id.hasVersionIdPart() || id.isLocal() || (text != null && text.startsWith("urn:"));
      text = id.getIdPart();
    }
    if (text != null && !text.isBlank()) {
      name(name);
      value(primitive, text);
    }
    unusual |= primitive.hasIdElement();
    if (primitive.hasExtension()) {
      out.append("\"_").append(name).append("\":{\"extension\":[");
      primitive.getExtension().forEach(extension -> unusual |= !composite(extension));
      close(']');
      out.append("},");
    }
  }

  private void list(Member member, List<?> values) {
    if (values.isEmpty()) {
      return;
    }
    int start = out.length();
    name(Objects.requireNonNull(member.fixedName)).append('[');
    boolean any = false;
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i) instanceof PrimitiveType<?> primitive) {
        unusual |= !primitive.hasValue() || primitive.hasExtension() || primitive.hasIdElement();
        value(primitive, String.valueOf(primitive.getValueAsString()));
        any = true;
      } else {
        any |= values.get(i) != null && composite((Base) values.get(i));
      }
    }
    close(']');
    out.append(',');
    if (!any) {
      out.setLength(start);
    }
  }

  /** Writes an element unless it is empty, and tells which. */
  private boolean composite(Base element) {
    if (element instanceof Resource
        || element instanceof Narrative
        || (element instanceof Reference reference && reference.getResource() != null)
        || (element instanceof Extension extension
            && (extension.hasIdElement() || extension.hasValue() == extension.hasExtension()))) {
      unusual |= !element.isEmpty() || element instanceof Reference;
      return false;
    }
    int start = out.length();
    out.append('{');
    members(element);
    if (out.length() == start + 1) {
      out.setLength(start);
      return false;
    }
    close('}');
    out.append(',');
    return true;
  }

  private StringBuilder name(String name) {
    return out.append('"').append(name).append("\":");
  }

  private void value(PrimitiveType<?> primitive, String text) {
    if (primitive instanceof BooleanType || primitive instanceof IntegerType) {
      out.append(primitive.getValue());
    } else if (primitive instanceof DecimalType) {
      out.append(text);
    } else {
      out.append('"');
      if (isPlain(text)) {
        out.append(text);
      } else {
        JsonStringEncoder.getInstance().quoteAsString(text, out);
      }
      out.append('"');
    }
    out.append(',');
  }

  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        return false;
      }
    }
    return true;
  }

  private void close(char bracket) {
    if (out.charAt(out.length() - 1) == ',') {
      out.setLength(out.length() - 1);
    }
    out.append(bracket);
  }
}

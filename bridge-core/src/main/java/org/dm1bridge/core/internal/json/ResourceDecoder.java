package org.dm1bridge.core.internal.json;

import ca.uhn.fhir.context.BaseRuntimeElementDefinition;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.internal.model.ShallowCopier;
import org.dm1bridge.core.internal.model.SharedContext;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.NameIndex;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.EnumFactory;
import org.hl7.fhir.r4.model.Enumeration;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.ResourceType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;

/**
 * Reads faultless JSON into the resource that HAPI's parser would make of it, several times as
 * fast. Thread-safe.
 */
public final class ResourceDecoder {
  private static final JsonFactory JSON = new JsonFactory();
  private static final Set<String> TYPES =
      Arrays.stream(ResourceType.values())
          .map(ResourceType::name)
          .collect(Collectors.toUnmodifiableSet());
  private static final Map<String, Factory> RESOURCES = new ConcurrentHashMap<>();
  private static final ClassValue<NameIndex<Member>> MEMBERS =
      new ClassValue<>() {
        @Override
        protected NameIndex<Member> computeValue(Class<?> type) {
          Map<String, Member> members = new HashMap<>();
          for (ElementLayout.Child child : ElementLayout.of(type).children()) {
            // A modifier extension is rare, and changes what its resource means.
            if (child.name().equals("modifierExtension")) {
              continue;
            }
            for (String name : child.definition().getValidChildNames()) {
              BaseRuntimeElementDefinition<?> element = child.definition().getChildByName(name);
              Class<?> elementClass = element.getImplementingClass();
              // HAPI also lists names of its own, such as subjectResource and subjectPatient.
              boolean official =
                  name.equals(child.name())
                      || name.equalsIgnoreCase(child.name() + element.getName());
              if (official
                  && Element.class.isAssignableFrom(elementClass)
                  && elementClass != Narrative.class) {
                members.put(
                    name,
                    new Member(
                        child,
                        new Factory(
                            elementClass, child.definition().getInstanceConstructorArguments())));
              }
            }
          }
          return new NameIndex<>(members);
        }
      };

  private static final int DAY_LENGTH = 10;

  /** HAPI takes several calendars to read a date, and a registry has few days. */
  private static final Memoizer<String, DateTimeType> DAYS =
      new Memoizer<>(
          text -> {
            DateTimeType day = new DateTimeType();
            day.setValueAsString(text);
            return day;
          });

  private record Member(ElementLayout.Child child, Factory factory) {}

  /** Makes the elements or resources of one class. */
  private static final class Factory {
    final Class<?> type;
    private final @Nullable EnumFactory<?> codes;
    private final Constructor<?> constructor;
    private @Nullable NameIndex<Member> members;

    Factory(Class<?> type, @Nullable Object argument) {
      this.type = type;
      codes = argument instanceof EnumFactory<?> enumFactory ? enumFactory : null;
      try {
        constructor = type.getConstructor();
        constructor.setAccessible(true);
      } catch (NoSuchMethodException e) {
        throw new IllegalStateException(type + " has no public constructor without arguments", e);
      }
    }

    /** The usual types are made without reflection. */
    Base create() throws ReflectiveOperationException {
      if (type == StringType.class) {
        return new StringType();
      } else if (type == UriType.class) {
        return new UriType();
      } else if (type == CodeType.class) {
        return new CodeType();
      } else if (type == Coding.class) {
        return new Coding();
      } else if (type == Reference.class) {
        return new Reference();
      } else if (type == CodeableConcept.class) {
        return new CodeableConcept();
      } else if (type == Extension.class) {
        return new Extension();
      }
      return codes != null ? new Enumeration<>(codes) : (Base) constructor.newInstance();
    }

    /**
     * Looked up on first use, since types contain each other. Racing threads get the same index.
     */
    NameIndex<Member> members() {
      NameIndex<Member> known = members;
      if (known == null) {
        known = MEMBERS.get(type);
        members = known;
      }
      return known;
    }
  }

  private final JsonParser in;

  private ResourceDecoder(JsonParser in) {
    this.in = in;
  }

  /**
   * The resource in these UTF-8 bytes.
   *
   * @return null if it has any fault, narrative or nested resource. HAPI's parser must then read
   *     it, and say what is wrong.
   */
  public static @Nullable Resource decode(byte[] bytes, int offset, int length) {
    try (JsonParser in = JSON.createParser(bytes, offset, length)) {
      return new ResourceDecoder(in).resource();
    } catch (IOException
        | ReflectiveOperationException
        | RuntimeException
        | StackOverflowError fault) {
      return null;
    }
  }

  private @Nullable Resource resource() throws IOException, ReflectiveOperationException {
    String type =
        in.nextToken() == JsonToken.START_OBJECT && "resourceType".equals(in.nextFieldName())
            ? in.nextTextValue()
            : null;
    Factory factory = type == null ? null : RESOURCES.get(type);
    if (factory == null) {
      if (type == null || !TYPES.contains(type)) {
        return null;
      }
      factory =
          RESOURCES.computeIfAbsent(
              type,
              name ->
                  new Factory(
                      SharedContext.R4.getResourceDefinition(name).getImplementingClass(), null));
    }
    Resource resource = (Resource) factory.create();
    if (!members(resource, factory.members()) || in.nextToken() != null) {
      return null;
    }
    if (resource.hasId()) {
      resource.setIdElement(
          new IdType(
              type,
              resource.getIdPart(),
              resource.hasMeta() ? resource.getMeta().getVersionId() : null));
    }
    return resource;
  }

  private boolean members(Base parent, NameIndex<Member> members)
      throws IOException, ReflectiveOperationException {
    long seen = 0;
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      Member member = members.get(name);
      boolean primitiveExtensions = member == null && name.startsWith("_");
      member = primitiveExtensions ? members.get(name.substring(1)) : member;
      in.nextToken();
      if (member == null) {
        return false;
      }
      // A member that stands twice, or after its extensions, is left to HAPI.
      boolean read =
          primitiveExtensions
              ? primitiveExtensions(parent, member)
              : (seen & member.child.bit()) == 0
                  && (member.child.repeats() ? list(parent, member) : single(parent, member));
      if (!read) {
        return false;
      }
      seen |= member.child.bit();
    }
    return seen != 0
        && !(parent instanceof Extension extension
            && (!extension.hasUrl() || extension.hasValue() == extension.hasExtension()));
  }

  private boolean single(Base parent, Member member)
      throws IOException, ReflectiveOperationException {
    Element element = element(member);
    member.child.set(parent, element);
    return element != null;
  }

  private boolean list(Base parent, Member member)
      throws IOException, ReflectiveOperationException {
    if (in.currentToken() != JsonToken.START_ARRAY) {
      return false;
    }
    List<Element> elements = new ArrayList<>(2);
    while (in.nextToken() != JsonToken.END_ARRAY) {
      Element element = element(member);
      if (element == null) {
        return false;
      }
      elements.add(element);
    }
    member.child.set(parent, elements);
    return !elements.isEmpty();
  }

  /** Reads the extensions of a primitive, which JSON holds beside it. */
  private boolean primitiveExtensions(Base parent, Member member)
      throws IOException, ReflectiveOperationException {
    Object present = member.child.of(parent);
    Object element = present != null ? present : member.factory.create();
    if (member.child.repeats()
        || !(element instanceof PrimitiveType<?> primitive)
        || element.getClass() != member.factory.type
        || in.currentToken() != JsonToken.START_OBJECT
        || !"extension".equals(in.nextFieldName())
        || in.nextToken() != JsonToken.START_ARRAY) {
      return false;
    }
    member.child.set(parent, primitive);
    while (in.nextToken() == JsonToken.START_OBJECT) {
      if (!members(primitive.addExtension(), MEMBERS.get(Extension.class))) {
        return false;
      }
    }
    return in.currentToken() == JsonToken.END_ARRAY && in.nextToken() == JsonToken.END_OBJECT;
  }

  private @Nullable Element element(Member member)
      throws IOException, ReflectiveOperationException {
    JsonToken token = in.currentToken();
    if (member.factory.type == DateTimeType.class
        && token == JsonToken.VALUE_STRING
        && in.getTextLength() == DAY_LENGTH) {
      DateTimeType day = DAYS.get(in.getText());
      return day.getValue() == null ? null : ShallowCopier.of(day);
    }
    Element element = (Element) member.factory.create();
    if (!(element instanceof PrimitiveType<?> primitive)) {
      return token == JsonToken.START_OBJECT && members(element, member.factory.members())
          ? element
          : null;
    }
    String text = in.getText();
    boolean fits =
        primitive instanceof BooleanType
            ? token.isBoolean()
            : primitive instanceof IntegerType
                ? token == JsonToken.VALUE_NUMBER_INT
                : primitive instanceof DecimalType
                    ? token.isNumeric()
                        && text.indexOf('e') < 0
                        && text.indexOf('E') < 0
                        && !text.equals("-0")
                    : token == JsonToken.VALUE_STRING && !text.isBlank();
    if (fits) {
      primitive.setValueAsString(text);
    }
    return fits && primitive.getValue() != null ? primitive : null;
  }
}

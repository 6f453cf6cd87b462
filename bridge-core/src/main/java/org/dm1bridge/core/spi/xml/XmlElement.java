package org.dm1bridge.core.spi.xml;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An element to be written, with either text or child elements. Names carry their prefix, as in
 * {@code def:Origin}, and the root declares each prefix with an {@code xmlns} attribute.
 */
public final class XmlElement {
  record Attribute(String name, String value) {}

  final String name;
  final @Nullable String text;
  final List<Attribute> attributes = new ArrayList<>();
  final List<XmlElement> children = new ArrayList<>();

  private XmlElement(String name, @Nullable String text) {
    this.name = name;
    this.text = text;
  }

  /** An element that may take children. */
  public static XmlElement element(String name) {
    return new XmlElement(name, null);
  }

  /** An element that holds only text. */
  public static XmlElement element(String name, String text) {
    return new XmlElement(name, text);
  }

  /** Adds an attribute, unless its value is empty. */
  public XmlElement with(String attribute, String value) {
    if (!value.isEmpty()) {
      attributes.add(new Attribute(attribute, value));
    }
    return this;
  }

  public XmlElement add(XmlElement child) {
    children.add(child);
    return this;
  }

  public XmlElement addIf(boolean condition, XmlElement child) {
    return condition ? add(child) : this;
  }

  /** Adds one child for each item. */
  public <T> XmlElement addEach(Collection<T> items, Function<T, XmlElement> child) {
    items.forEach(item -> add(child.apply(item)));
    return this;
  }
}

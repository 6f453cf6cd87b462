package org.dm1bridge.core.spi.privacy.field;

import java.util.List;

/**
 * A field, an Observation's code or a variable, as far as it is known without its values. What is
 * unknown is "".
 *
 * @param name the name for machines, such as {@code ptlname}
 * @param note a hint beside the label, which often gives the unit
 * @param headings the section and the form, the nearest first
 * @param before the label of the field before this one
 * @param after the label of the field after this one
 */
public record FieldDescription(
    String name,
    String label,
    String note,
    Shape shape,
    List<String> headings,
    String before,
    String after) {
  /** The kind of value that a field takes. */
  public enum Shape {
    TEXT,
    NUMBER,
    DATE,
    CHOICE
  }

  /** A field with no section or neighbours. */
  public static FieldDescription of(String name, String label, Shape shape) {
    return new FieldDescription(name, label, "", shape, List.of(), "", "");
  }
}

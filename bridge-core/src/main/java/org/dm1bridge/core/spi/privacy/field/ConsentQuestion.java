package org.dm1bridge.core.spi.privacy.field;

import java.util.List;

/**
 * A question of a form, as far as it bears on whether it records consent.
 *
 * @param choices the labels of its choices, if it has any
 */
public record ConsentQuestion(
    String form, String name, String label, Type type, List<String> choices) {
  /** How a question is answered. */
  public enum Type {
    YES_NO,
    CHOICE,
    /** Boxes to tick. A box that is not ticked is no answer. */
    CHECKBOX,
    DATE,
    TEXT
  }
}

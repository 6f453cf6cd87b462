package org.dm1bridge.redcap.internal.odm;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.dm1bridge.redcap.internal.project.FieldAttribute;

/** How the project XML names what a dictionary has. */
final class OdmNames {
  static final String REDCAP = "https://projectredcap.org";
  static final String FORM = "Form.";
  static final String EVENT = "Event.";

  /** A character that XML forbids is left out. */
  static final String STAND_IN = "";

  /** The parts that are attributes of an ItemDef, in REDCap's namespace. */
  static final Map<FieldAttribute, String> ATTRIBUTES =
      Collections.unmodifiableMap(
          new EnumMap<>(
              Map.of(
                  FieldAttribute.SECTION,
                  "SectionHeader",
                  FieldAttribute.NOTE,
                  "FieldNote",
                  FieldAttribute.IDENTIFIER,
                  "Identifier",
                  FieldAttribute.BRANCHING,
                  "BranchingLogic",
                  FieldAttribute.REQUIRED,
                  "RequiredField",
                  FieldAttribute.ALIGNMENT,
                  "CustomAlignment",
                  FieldAttribute.NUMBER,
                  "QuestionNumber",
                  FieldAttribute.MATRIX,
                  "MatrixGroupName",
                  FieldAttribute.RANKING,
                  "MatrixRanking",
                  FieldAttribute.ANNOTATION,
                  "FieldAnnotation")));

  /** The attribute that holds the choices column, for the types that have no code list. */
  static final Map<String, String> CHOICES =
      Map.of("calc", "Calculation", "slider", "SliderLabels", "text", "OntologySearch");

  private static final Map<String, String> TYPES =
      Map.of("select", "dropdown", "textarea", "notes", "int", "integer", "float", "number");

  private OdmNames() {}

  /** The OID of a form's one item group. */
  static String groupOf(String form) {
    return form + ".items";
  }

  /** A field type or validation as the dictionary names it. */
  static String fromXml(String type) {
    return TYPES.getOrDefault(type, type);
  }

  static String toXml(String type) {
    return TYPES.entrySet().stream()
        .filter(names -> names.getValue().equals(type))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(type);
  }

  /** The name that an element gives in an attribute of its own, or else within its OID. */
  static String name(String given, String oid, String prefix) {
    return given.isEmpty() ? oid.substring(oid.startsWith(prefix) ? prefix.length() : 0) : given;
  }
}

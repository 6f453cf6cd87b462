package org.dm1bridge.redcap.internal.odm;

import com.google.common.collect.BiMap;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableMap;
import java.util.Map;
import org.dm1bridge.redcap.internal.project.FieldAttribute;

/** How the project XML names what a dictionary has. */
final class OdmNames {
  static final String REDCAP = "https://projectredcap.org";
  static final String FORM = "Form.";
  static final String EVENT = "Event.";

  /** A character that XML forbids is left out. */
  static final String STAND_IN = "";

  /** The columns of a dictionary that are attributes of an ItemDef, in REDCap's namespace. */
  static final Map<FieldAttribute, String> ATTRIBUTES =
      ImmutableMap.<FieldAttribute, String>builder()
          .put(FieldAttribute.SECTION, "SectionHeader")
          .put(FieldAttribute.NOTE, "FieldNote")
          .put(FieldAttribute.IDENTIFIER, "Identifier")
          .put(FieldAttribute.BRANCHING, "BranchingLogic")
          .put(FieldAttribute.REQUIRED, "RequiredField")
          .put(FieldAttribute.ALIGNMENT, "CustomAlignment")
          .put(FieldAttribute.NUMBER, "QuestionNumber")
          .put(FieldAttribute.MATRIX, "MatrixGroupName")
          .put(FieldAttribute.RANKING, "MatrixRanking")
          .put(FieldAttribute.ANNOTATION, "FieldAnnotation")
          .buildOrThrow();

  /** The attribute that holds the choices column, for the types that have no code list. */
  static final Map<String, String> CHOICES =
      Map.of("calc", "Calculation", "slider", "SliderLabels", "text", "OntologySearch");

  private static final BiMap<String, String> TYPES =
      ImmutableBiMap.of(
          "select", "dropdown", "textarea", "notes", "int", "integer", "float", "number");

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
    return TYPES.inverse().getOrDefault(type, type);
  }

  /** The name that an element gives in an attribute of its own, or else within its OID. */
  static String name(String given, String oid, String prefix) {
    return given.isEmpty() ? oid.substring(oid.startsWith(prefix) ? prefix.length() : 0) : given;
  }
}

package org.dm1bridge.redcap.internal.scaffold;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * What a field's name, ontology and annotation say of it by RareLink's rules.
 *
 * @param concept what the field is about
 * @param ontology the short name of the code system that its values are from, or ""
 * @param element the annotation's FHIR expression, such as {@code Condition.code}, or ""
 */
record MappingHints(@Nullable Coding concept, String ontology, String element) {
  private static final Pattern VARIABLE = Pattern.compile("(?i)Variable:\\s*+([\\w-]++:[\\w.-]++)");
  private static final Pattern ELEMENT =
      Pattern.compile("HL7 FHIR Expression[^:\\n]{0,20}:\\h*+([A-Z]\\w++\\.\\V*+)");

  static MappingHints of(Field field, CodeSystems systems) {
    String annotation = field.get(FieldAttribute.ANNOTATION);
    Matcher variable = VARIABLE.matcher(annotation);
    Coding concept = variable.find() ? systems.decode(variable.group(1)) : null;
    Matcher element = ELEMENT.matcher(annotation);
    String search =
        field.kind() == FieldKind.TEXT
            ? field.get(FieldAttribute.CHOICES).toLowerCase(Locale.ROOT)
            : "";
    return new MappingHints(
        concept != null ? concept : systems.decode(field.name()),
        systems.all().stream()
            .filter(
                system ->
                    system.prefixes().stream()
                        .anyMatch(prefix -> search.equals("bioportal:" + prefix)))
            .map(CodeSystems.Entry::name)
            .findFirst()
            .orElse(""),
        element.find() ? element.group(1).strip() : "");
  }

  /** The resource type that the annotation names, or "". */
  String resource() {
    return element.isEmpty() ? "" : element.substring(0, element.indexOf('.'));
  }

  /** The annotation's path from its resource. */
  String path() {
    return element.substring(element.indexOf('.') + 1);
  }
}

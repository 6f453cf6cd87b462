package org.dm1bridge.core.spi.terminology;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** The values that a column may hold, each with the FHIR code that it stands for. */
public final class CodeList {
  /**
   * One row of a code list. Where several have one code, the first gives the value on the way out.
   *
   * @param system a URL, or "" for a bare code
   * @param code "" for a value that has no counterpart in FHIR
   * @param display what a Coding shows, or ""
   */
  public record Choice(String value, String label, String system, String code, String display) {}

  private static final List<String> HEADERS =
      List.of("value", "label", "system", "code", "display", "note");

  private final String name;
  private final Map<String, Choice> byValue = new LinkedHashMap<>();
  private final Map<String, List<Choice>> byCode = new HashMap<>();

  CodeList(String name, List<TableRow> rows, CodeSystems systems) {
    this.name = name;
    for (TableRow row : rows) {
      for (String header : row.columns().keySet()) {
        if (!header.isEmpty() && !HEADERS.contains(header)) {
          throw row.mistake(
              header, "a code list has no such column." + Names.didYouMean(header, HEADERS));
        }
      }
      Choice choice = parse(row, systems);
      byValue.putIfAbsent(choice.value(), choice);
      byCode.computeIfAbsent(choice.code(), code -> new ArrayList<>()).add(choice);
    }
  }

  private static Choice parse(TableRow row, CodeSystems systems) {
    String system = row.get("system").isEmpty() ? "" : systems.urlIn(row, "system");
    String code = row.get("code");
    Coding spelt = system.isEmpty() && code.isEmpty() ? systems.decode(row.get("value")) : null;
    if (spelt != null) {
      system = spelt.getSystem();
      code = spelt.getCode();
    }
    // Validators hold a display against HL7's and the project's own, which a form's label need not
    // equal.
    boolean checked = system.contains("hl7.org/") || system.startsWith(Fhir.BASE);
    String display =
        row.get("display").isEmpty() && !checked ? row.get("label") : row.get("display");
    return new Choice(
        row.get("value"),
        row.get("label").isEmpty() ? row.get("value") : row.get("label"),
        system,
        code,
        display);
  }

  public String name() {
    return name;
  }

  /** One choice for each value, in the file's order. */
  public Collection<Choice> choices() {
    return byValue.values();
  }

  public @Nullable Choice withValue(String value) {
    return byValue.get(value);
  }

  /** The first choice with this code. A null system, as a FHIR {@code code} has, matches any. */
  public @Nullable Choice withCode(@Nullable String system, @Nullable String code) {
    for (Choice choice :
        code == null || code.isEmpty() ? List.<Choice>of() : byCode.getOrDefault(code, List.of())) {
      if (system == null || choice.system().equals(system)) {
        return choice;
      }
    }
    return null;
  }

  /** The first choice for a CodeableConcept's codings, a Coding or a bare code, or null. */
  public @Nullable Choice matching(Base element) {
    if (element instanceof CodeableConcept concept) {
      for (Coding coding : concept.getCoding()) {
        Choice choice = matching(coding);
        if (choice != null) {
          return choice;
        }
      }
      return null;
    }
    return element instanceof Coding coding
        ? withCode(Objects.requireNonNullElse(coding.getSystem(), ""), coding.getCode())
        : withCode(null, element.primitiveValue());
  }
}

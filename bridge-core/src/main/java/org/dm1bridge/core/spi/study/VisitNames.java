package org.dm1bridge.core.spi.study;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;

/** The names by which a study file may call a visit, the most exact first. */
public final class VisitNames {
  private static final Pattern ARM = Pattern.compile("_arm_\\d+$");

  private VisitNames() {}

  /** The names of each of a visit's types. */
  public static List<String> of(Encounter visit) {
    List<String> names = new ArrayList<>();
    for (CodeableConcept type : visit.hasType() ? visit.getType() : List.<CodeableConcept>of()) {
      if (type.hasCoding()) {
        type.getCoding().forEach(coding -> names.addAll(of(coding)));
      }
      if (type.getText() != null) {
        names.add(type.getText());
      }
    }
    return names;
  }

  /** An event's unique name, that name without its arm, and its label. */
  public static List<String> of(Coding event) {
    List<String> names = new ArrayList<>(3);
    if (event.getCode() != null) {
      names.add(event.getCode());
      names.add(ARM.matcher(event.getCode()).replaceFirst(""));
    }
    if (event.getDisplay() != null) {
      names.add(event.getDisplay());
    }
    return names;
  }
}

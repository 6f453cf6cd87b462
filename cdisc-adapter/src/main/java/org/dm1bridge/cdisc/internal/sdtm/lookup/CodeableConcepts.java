package org.dm1bridge.cdisc.internal.sdtm.lookup;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;

/** Reads coded values. */
public final class CodeableConcepts {
  private CodeableConcepts() {}

  /** A concept's text, else a label, else a code, else "". */
  public static String label(CodeableConcept concept) {
    return concept.getTextElement().hasValue() ? concept.getText() : label(concept.getCoding());
  }

  /** The label that a user chose, else the first label, else the first code, else "". */
  static String label(List<Coding> codings) {
    String label = null;
    String code = "";
    for (Coding coding : codings) {
      if (coding.getDisplay() != null && (label == null || isUserSelected(coding))) {
        label = coding.getDisplay();
      }
      code = code.isEmpty() ? Objects.requireNonNullElse(coding.getCode(), "") : code;
    }
    return label == null ? code : label;
  }

  static boolean isUserSelected(Coding coding) {
    return coding.hasUserSelected()
        && Boolean.TRUE.equals(coding.getUserSelectedElement().getValue());
  }

  /** The codings that the source itself gave. */
  public static List<Coding> given(CodeableConcept concept) {
    List<Coding> codings = new ArrayList<>(2);
    for (Coding coding : concept.getCoding()) {
      if (coding.getCode() != null
          && Fhir.find(coding, Fhir.DERIVED) == null
          && !TestCodeTable.SYSTEM.equals(coding.getSystem())) {
        codings.add(coding);
      }
    }
    return codings;
  }
}

package org.dm1bridge.redcap.internal.roles;

import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;

/**
 * Names a cell that went into a Consent or the enrolment date, for the way back.
 *
 * @param row the {@linkplain FormInstance#name() name} of its form instance
 * @param about the code of a purpose, or {@link #DATE}
 * @param choice the choice's code, or "" for a date, which only its element holds
 * @param state what the Consent then said of the purpose. The choice counts only while it still
 *     does.
 */
public record SourceAnswer(String row, String column, String about, String choice, String state) {
  public static final String DATE = "date";

  /** Stands for a time of which the element holds only the day, while an answer holds it all. */
  static final String DAY = "day";

  private static final String URL = Fhir.extension("source-answer");

  Extension toExtension() {
    Extension extension = new Extension(URL);
    extension.addExtension("row", new CodeType(row));
    extension.addExtension("column", new CodeType(column));
    extension.addExtension("about", new CodeType(about));
    if (!choice.isEmpty()) {
      extension.addExtension("choice", new CodeType(choice));
    }
    if (!state.isEmpty()) {
      extension.addExtension("state", new CodeType(state));
    }
    return extension;
  }

  /** Those that a resource has. */
  public static List<SourceAnswer> allOf(Resource resource) {
    return Elements.extensions(resource).stream()
        .filter(extension -> URL.equals(extension.getUrl()))
        .map(
            one ->
                new SourceAnswer(
                    part(one, "row"),
                    part(one, "column"),
                    part(one, "about"),
                    part(one, "choice"),
                    part(one, "state")))
        .filter(answer -> answer.row().split("/", -1).length == 3)
        .toList();
  }

  private static String part(Extension extension, String name) {
    return Objects.requireNonNullElse(Fhir.text(extension, name), "");
  }
}

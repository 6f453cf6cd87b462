package org.dm1bridge.redcap.internal.hub;

import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * A cell that dates a visit, as an extension of the Encounter remembers it for the way back. The
 * extension names the end of the period that holds the date, and holds any other date itself.
 *
 * @param date the element that holds the cell's value
 * @param path where that element is, for the ledger
 */
public record VisitDateCell(FormInstance form, String field, DateTimeType date, String path) {
  public static final String START = "period.start";
  public static final String END = "period.end";
  public static final String BETWEEN = "extension('visit-date').extension('date').value";

  private static final String URL = Fhir.extension("visit-date");

  public Extension toExtension() {
    Extension extension = new Extension(URL);
    extension.addExtension("form", new CodeType(form.name()));
    extension.addExtension("field", new CodeType(field));
    if (path.equals(BETWEEN)) {
      extension.addExtension("date", date);
    } else {
      extension.addExtension("element", new CodeType(path));
    }
    return extension;
  }

  /** The cells whose dates a resource holds. */
  public static List<VisitDateCell> of(Resource resource) {
    return resource instanceof Encounter visit
        ? Elements.extensions(visit).stream()
            .filter(extension -> URL.equals(extension.getUrl()))
            .map(extension -> read(extension, visit))
            .filter(Objects::nonNull)
            .toList()
        : List.of();
  }

  private static @Nullable VisitDateCell read(Extension extension, Encounter visit) {
    String form = Fhir.text(extension, "form");
    String field = Fhir.text(extension, "field");
    String path = Objects.requireNonNullElse(Fhir.text(extension, "element"), BETWEEN);
    Extension own = Fhir.find(extension, "date");
    DateTimeType date =
        switch (path) {
          case START -> visit.getPeriod().getStartElement();
          case END -> visit.getPeriod().getEndElement();
          default -> own != null && own.getValue() instanceof DateTimeType value ? value : null;
        };
    return form == null
            || form.split("/", -1).length != 3
            || field == null
            || date == null
            || !date.hasValue()
        ? null
        : new VisitDateCell(FormInstance.parse(form), field, date, path);
  }
}

package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;

/**
 * The extension source-cell, which keeps a REDCap cell where its variable would not give it back:
 * one of two choices with the same term, or 4,5 for 4.5. It counts only while it still means the
 * value.
 */
final class CellSpellings {
  private CellSpellings() {}

  /** Adds a cell, which may be blank. */
  static Extension add(DomainResource resource, String column, String text) {
    Extension extension = new Extension(Fhir.SOURCE_CELL, new StringType(column + "=" + text));
    resource.addExtension(extension);
    return extension;
  }

  /** Each cell's text by its column. */
  static Map<String, String> on(Resource resource) {
    Map<String, String> cells = new HashMap<>(0);
    for (Extension extension : Elements.extensions(resource)) {
      String text =
          Fhir.SOURCE_CELL.equals(extension.getUrl()) && extension.hasValue()
              ? extension.getValue().primitiveValue()
              : null;
      if (text != null) {
        cells.put(StringUtils.substringBefore(text, '='), StringUtils.substringAfter(text, '='));
      }
    }
    return cells;
  }
}

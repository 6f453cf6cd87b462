package org.dm1bridge.core.internal.profile.conformance;

import static org.apache.commons.lang3.StringUtils.isBlank;

import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Memoizer;
import org.fhir.ucum.UcumEssenceService;
import org.fhir.ucum.UcumException;
import org.fhir.ucum.UcumService;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Repairs quantities and periods whose meaning is clear, but which a validator would refuse. */
final class DataTypeRepairer {
  private static final int DATE_LENGTH = 10;
  private static final int LONGEST_UNIT = 100;
  private static final Finding NOT_UCUM =
      Finding.warning(
          "unit-without-ucum",
          "This unit is given as a UCUM code and is none, so it stands as text. Add it to terminology/codes/common-units.csv in a --mappings folder.");

  private final CodeList units;
  private final ZoneId site;
  private final Memoizer<String, Boolean> valid =
      new Memoizer<>(code -> Ucum.SERVICE.validate(code) == null);

  DataTypeRepairer(Terminology terminology, ZoneId site) {
    units = terminology.list("common-units");
    this.site = site;
  }

  void repair(Resource resource, HubRecord record) {
    // Most resources are of these two types, and a full walk of each would slow every conversion.
    if (resource instanceof Observation observation) {
      repair(observation.getEffective(), resource, record);
      repair(observation.getValue(), resource, record);
      if (observation.hasComponent()) {
        observation.getComponent().forEach(part -> repair(part.getValue(), resource, record));
      }
      if (observation.hasReferenceRange()) {
        observation
            .getReferenceRange()
            .forEach(range -> Elements.walk(range, element -> repair(element, resource, record)));
      }
    } else if (!(resource instanceof QuestionnaireResponse
        || resource instanceof Questionnaire
        || resource instanceof Patient)) {
      Elements.walk(resource, element -> repair(element, resource, record));
    }
  }

  private void repair(@Nullable Base element, Resource resource, HubRecord record) {
    if (element instanceof Period period && period.hasStart() && period.hasEnd()) {
      matchPrecision(period.getStartElement(), period.getEndElement());
      matchPrecision(period.getEndElement(), period.getStartElement());
    } else if (element instanceof Quantity quantity
        && Fhir.UCUM.equals(quantity.getSystem())
        && quantity.getCode() != null) {
      CodeList.Choice known = units.withValue(quantity.getCode());
      if (known != null) {
        quantity.getCodeElement().setValue(known.code());
      } else if (!isUcum(quantity.getCode())) {
        record.report(
            NOT_UCUM.in(resource.fhirType()).quoting(quantity.getCode()), resource, quantity);
        if (isBlank(quantity.getUnit())) {
          quantity.setUnit(quantity.getCode());
          record.ledger().moved(quantity.getCodeElement(), quantity.getUnitElement(), resource);
        }
        quantity.setSystem(null).setCode(null);
      }
    }
  }

  /**
   * FHIR cannot tell whether 2012-11-05 comes after 2012, and so refuses such a period. The finer
   * end is cut to the coarser, and kept whole in an extension.
   */
  private void matchPrecision(DateTimeType coarse, DateTimeType fine) {
    String rough = coarse.getValueAsString();
    String exact = fine.getValueAsString();
    if (rough != null
        && exact != null
        && rough.length() <= DATE_LENGTH
        && exact.length() > rough.length()
        && (exact.startsWith(rough) || Times.siteTime(fine, site).startsWith(rough))) {
      DateTimeType whole = new DateTimeType(exact);
      whole.setExtension(new ArrayList<>(fine.getExtension()));
      fine.getExtension().clear();
      fine.setValueAsString(rough);
      fine.addExtension(Times.SOURCE_VALUE, whole);
    }
  }

  private boolean isUcum(String code) {
    return code.length() <= LONGEST_UNIT && valid.get(code);
  }

  private static final class Ucum {
    static final UcumService SERVICE = load();

    private static UcumService load() {
      try (InputStream essence =
          UcumEssenceService.class.getResourceAsStream("/ucum-essence.xml")) {
        return new UcumEssenceService(essence);
      } catch (IOException | UcumException e) {
        throw new IllegalStateException("UCUM's definitions cannot be read", e);
      }
    }
  }
}

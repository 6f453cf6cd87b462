package org.dm1bridge.core.internal.fhir.normalise;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Finds a subject's sex in the places that fhir/sex.csv lists. Where {@code Patient.gender} does
 * not say the same, it goes into the extension biological-sex. Thread-safe.
 */
public final class SexResolver {
  private static final String INTERSEX = "other";

  private record Place(String type, ElementPath path, @Nullable ElementCondition where) {}

  private final List<Place> places = new ArrayList<>();
  private final CodeList sexes;

  public SexResolver(Terminology terminology) {
    sexes = terminology.list("stated-sex");
    for (TableRow row : terminology.files().rows("fhir/sex.csv")) {
      String column = "path";
      try {
        ElementType root = ElementType.ofResource(row.get("resource"));
        ElementPath path = PathParser.path(row.get(column), root, null, terminology);
        column = "where";
        String where = row.get(column);
        places.add(
            new Place(
                root.name(),
                path,
                where.isEmpty() ? null : PathParser.criterion(where, root, null, terminology)));
      } catch (BridgeException e) {
        throw row.mistake(column, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Reads a Patient's own extensions, which de-identification goes on to remove. */
  void readExtensions(Patient patient) {
    note(patient, statedBy(patient, new PathScope(new HubRecord(), null)));
  }

  /** Reads the Observations that passed the consent gate. Those that disagree say nothing. */
  public void readObservations(SubjectRecord record) {
    PathScope scope = new PathScope(record, null);
    String agreed = null;
    for (Resource resource : record.resources()) {
      String sex =
          resource instanceof Observation && Fhir.find(resource, RowOrigin.URL) == null
              ? statedBy(resource, scope)
              : null;
      if (sex != null && agreed != null && !sex.equals(agreed)) {
        return;
      }
      agreed = sex == null ? agreed : sex;
    }
    note(record.patient(), agreed);
  }

  private @Nullable String statedBy(Resource resource, PathScope scope) {
    for (Place place : places) {
      if (place.type().equals(resource.fhirType())
          && (place.where() == null || place.where().test(resource, scope))) {
        for (Base found : place.path().select(resource, scope)) {
          CodeList.Choice sex = sexes.matching(found);
          if (sex != null) {
            return sex.value();
          }
        }
      }
    }
    return null;
  }

  private static void note(Patient patient, @Nullable String sex) {
    if (sex == null || sex.equals(Fhir.text(patient, Fhir.SEX))) {
      return;
    }
    patient.getExtension().removeIf(extension -> Fhir.SEX.equals(extension.getUrl()));
    if (sex.equals(INTERSEX)
        || patient.getGender() == null
        || !sex.equals(patient.getGender().toCode())) {
      patient.addExtension(Fhir.SEX, new CodeType(sex));
    }
  }
}

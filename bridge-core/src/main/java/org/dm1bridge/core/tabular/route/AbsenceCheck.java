package org.dm1bridge.core.tabular.route;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.path.ElementCondition;
import org.dm1bridge.core.tabular.path.ElementPath;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.PathParser;
import org.dm1bridge.core.tabular.path.PathScope;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Finds the resources that only state an absence, such as "No known medications", by the elements
 * that fhir/topics.csv names. Thread-safe.
 */
public final class AbsenceCheck {
  private record Topic(ElementPath path, @Nullable ElementCondition where) {}

  private final Terminology terminology;
  private final Map<String, List<Topic>> byType = new ConcurrentHashMap<>();

  public AbsenceCheck(Terminology terminology) {
    this.terminology = terminology;
  }

  /** Whether all that a resource is about is absent. One that a row made has to come back as it. */
  public boolean isStatement(Resource resource, PathScope scope) {
    if (Fhir.find(resource, RowOrigin.URL) != null) {
      return false;
    }
    boolean stated = false;
    for (Topic topic : byType.computeIfAbsent(resource.fhirType(), this::compile)) {
      if (topic.where() == null || topic.where().test(resource, scope)) {
        for (Base found : topic.path().select(resource, scope)) {
          if (!(found instanceof CodeableConcept concept)
              || !terminology.absence().isStatedBy(concept)) {
            return false;
          }
          stated = true;
        }
      }
    }
    return stated;
  }

  /**
   * Whether another system's resource is about something whose words hold a negation, without being
   * a statement of absence. An Observation never is, since its result says what was found.
   */
  public boolean isInDoubt(Resource resource, PathScope scope) {
    if (resource instanceof Observation || Fhir.find(resource, RowOrigin.URL) != null) {
      return false;
    }
    for (Topic topic : byType.computeIfAbsent(resource.fhirType(), this::compile)) {
      for (Base found : topic.path().select(resource, scope)) {
        if (found instanceof CodeableConcept concept && terminology.absence().isInDoubt(concept)) {
          return true;
        }
      }
    }
    return false;
  }

  private List<Topic> compile(String type) {
    return terminology.files().rows("fhir/topics.csv").stream()
        .filter(row -> row.get("resource").equals(type))
        .map(this::compile)
        .toList();
  }

  private Topic compile(TableRow row) {
    String column = "path";
    try {
      ElementType root = ElementType.ofResource(row.get("resource"));
      ElementPath path = PathParser.path(row.get(column), root, null, terminology);
      column = "where";
      String where = row.get(column);
      return new Topic(
          path, where.isEmpty() ? null : PathParser.criterion(where, root, null, terminology));
    } catch (BridgeException e) {
      throw row.mistake(column, String.valueOf(e.getMessage()));
    }
  }
}

package org.dm1bridge.core.internal.consent;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** Which of a subject's resources refer to which, by their keys. Consents are no part of it. */
final class ReferenceGraph {
  private final Map<String, Set<String>> targets = new HashMap<>();
  private final Map<String, Set<String>> referrers = new HashMap<>();

  ReferenceGraph(SubjectRecord record) {
    String patient = Fhir.key(record.patient());
    for (Resource resource : record.resources()) {
      if (resource instanceof Consent) {
        continue;
      }
      String from = Fhir.key(resource);
      Elements.walk(
          resource,
          Reference.class,
          reference -> {
            String to = reference.getReference();
            if (to != null && !to.equals(patient)) {
              link(targets, from, to);
            }
            if (to != null && !from.equals(patient)) {
              link(referrers, to, from);
            }
          });
    }
  }

  static void link(Map<String, Set<String>> edges, String from, String to) {
    edges.computeIfAbsent(from, key -> new HashSet<>()).add(to);
  }

  /** What a resource refers to, apart from the Patient, to whom everything refers. */
  Set<String> targetsOf(String key) {
    return targets.getOrDefault(key, Set.of());
  }

  Set<String> referrersOf(String key) {
    return referrers.getOrDefault(key, Set.of());
  }

  /** The keys, and all that any number of steps lead to. */
  static Set<String> reach(Set<String> keys, Function<String, Set<String>> step) {
    Set<String> reached = new HashSet<>(keys);
    Deque<String> waiting = new ArrayDeque<>(keys);
    while (!waiting.isEmpty()) {
      for (String next : step.apply(waiting.remove())) {
        if (reached.add(next)) {
          waiting.add(next);
        }
      }
    }
    return reached;
  }
}

package org.dm1bridge.core.internal.consent;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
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
  private final SetMultimap<String, String> targets = HashMultimap.create();
  private final SetMultimap<String, String> referrers = HashMultimap.create();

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
              targets.put(from, to);
            }
            if (to != null && !from.equals(patient)) {
              referrers.put(to, from);
            }
          });
    }
  }

  /** What a resource refers to, apart from the Patient, to whom everything refers. */
  Set<String> targetsOf(String key) {
    return targets.get(key);
  }

  Set<String> referrersOf(String key) {
    return referrers.get(key);
  }

  /** The keys, and all that any number of steps lead to. */
  static Set<String> reach(Set<String> keys, Function<String, Set<String>> step) {
    return Sets.newHashSet(Traverser.<String>forGraph(step::apply).breadthFirst(keys));
  }
}

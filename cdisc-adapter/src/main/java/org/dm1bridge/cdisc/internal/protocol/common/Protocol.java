package org.dm1bridge.cdisc.internal.protocol.common;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.ResearchStudy;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * The protocol within the study's record.
 *
 * @param resources the study first, and then all that it reaches by references
 */
public record Protocol(HubRecord record, ResearchStudy study, List<Resource> resources) {
  /**
   * The record's protocol, or null if it has none.
   *
   * @throws BridgeException if it has two
   */
  public static @Nullable Protocol in(HubRecord record) {
    List<Protocol> all =
        record.all(ResearchStudy.class).stream().map(study -> of(record, study)).toList();
    // An amendment is a ResearchStudy too. The main study is the one that reaches all others.
    String amendment = ProtocolUrls.expand("udp:m11-protocol-amendment");
    Comparator<Protocol> byReach = Comparator.comparingInt(each -> each.resources().size());
    Protocol main =
        all.stream()
            .max(byReach.thenComparing(each -> Fhir.find(each.study(), amendment) == null))
            .orElse(null);
    if (main != null && !all.stream().allMatch(other -> main.resources().contains(other.study()))) {
      throw new BridgeException(
          "several-protocols",
          "The inputs hold the protocols of several studies. Give one protocol at a time.");
    }
    return main;
  }

  private static Protocol of(HubRecord record, ResearchStudy study) {
    List<Resource> reached = new ArrayList<>(List.of(study));
    Set<String> seen = new HashSet<>(Set.of(Fhir.key(study)));
    for (int i = 0; i < reached.size(); i++) {
      Elements.walk(
          reached.get(i),
          Reference.class,
          reference -> {
            Resource target = record.resolve(reference.getReference());
            if (target != null && seen.add(Fhir.key(target))) {
              reached.add(target);
            }
          });
    }
    return new Protocol(record, study, List.copyOf(reached));
  }

  public void report(Finding finding) {
    record.report(finding);
  }

  /** Tells the ledger that the target holds this element and all within it. */
  public void deliver(Resource resource, Base element, String dataset) {
    Elements.walk(
        element,
        within -> {
          if (within.isPrimitive() || within instanceof Narrative) {
            record.ledger().deliver(resource, within, "", dataset, "", "");
          }
        });
  }
}

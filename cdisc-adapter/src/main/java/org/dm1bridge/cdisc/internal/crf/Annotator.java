package org.dm1bridge.cdisc.internal.crf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Annotation;
import org.dm1bridge.cdisc.internal.crosswalk.Destination;
import org.dm1bridge.cdisc.internal.crosswalk.Destination.Kind;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;

/** Words a field's destinations as CDISC's Metadata Submission Guidelines do. */
final class Annotator {
  /** What the destinations in one box have in common. */
  private record Box(
      Domain domain, Kind kind, boolean qualifier, boolean valued, String topic, String remark) {}

  private Annotator() {}

  /** A domain's header, as in {@code VS (Vital Signs)}. */
  static String header(Dataset domain) {
    return domain.name() + " (" + domain.label() + ")";
  }

  static List<Annotation> annotate(List<Destination> destinations) {
    if (destinations.isEmpty()) {
      return List.of(Annotation.NOT_SUBMITTED);
    }
    List<Domain> domains = destinations.stream().map(Destination::domain).distinct().toList();
    boolean few =
        destinations.stream()
            .collect(
                Collectors.groupingBy(
                    Destination::domain,
                    Collectors.mapping(Destination::topic, Collectors.toSet())))
            .values()
            .stream()
            .allMatch(topics -> topics.size() == 1);
    Map<Box, List<Destination>> boxes = new LinkedHashMap<>();
    destinations.stream()
        .sorted(
            Comparator.comparing((Destination one) -> domains.indexOf(one.domain()))
                .thenComparing(Destination::kind)
                .thenComparing(Destination::isQualifier)
                .thenComparing(one -> one.domain().position(one.variable())))
        .forEach(
            one ->
                boxes
                    .computeIfAbsent(boxOf(one, few, destinations), box -> new ArrayList<>())
                    .add(one));
    return boxes.entrySet().stream().map(box -> annotation(box.getKey(), box.getValue())).toList();
  }

  /**
   * The topic is said once, by the box of the answer itself. A field that serves several rows, as a
   * date does, goes without.
   */
  private static Box boxOf(Destination one, boolean fewTopics, List<Destination> all) {
    boolean withTopic =
        !one.variable().equals(one.domain().topic())
            && (fewTopics
                || !one.remark().isEmpty()
                || StringUtils.endsWithAny(one.variable(), "ORRES", "OCCUR"));
    boolean said =
        one.kind() != Kind.ANSWER
            && all.stream()
                .anyMatch(
                    other -> other.kind() == Kind.ANSWER && other.domain().equals(one.domain()));
    return new Box(
        one.domain(),
        one.kind(),
        one.isQualifier(),
        !one.value().isEmpty(),
        withTopic && !said ? one.topic() : "",
        one.remark());
  }

  private static Annotation annotation(Box box, List<Destination> destinations) {
    Domain domain = box.domain();
    String names =
        destinations.stream()
            .map(one -> box.valued() ? one.variable() + " = " + one.value() : one.variable())
            .distinct()
            .collect(Collectors.joining(box.valued() ? ", " : " / "));
    String text =
        (box.kind() == Kind.UNSAID ? "Usual answer implied by " : "")
            + names
            + (box.qualifier() ? " in " + domain.supplement() : "")
            + (box.topic().isEmpty() ? "" : " when " + domain.topic() + " = " + box.topic())
            + (box.remark().isEmpty() ? "" : " (" + box.remark() + ")");
    Set<String> targets = new LinkedHashSet<>();
    for (Destination one : box.kind() == Kind.UNSAID ? List.<Destination>of() : destinations) {
      String variable =
          one.isQualifier() ? domain.supplement() + ".QVAL" : domain.name() + "." + one.variable();
      String topic = one.isQualifier() ? one.variable() : one.test();
      targets.addAll(
          topic.isEmpty() ? List.of(variable) : List.of(variable, variable + "." + topic));
    }
    if (!box.topic().isEmpty()) {
      targets.add(domain.name() + "." + domain.topic());
    }
    return new Annotation(
        header(domain.template()), text, box.kind() == Kind.ANSWER, List.copyOf(targets));
  }
}

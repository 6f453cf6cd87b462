package org.dm1bridge.cdisc.internal.crf;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.crosswalk.FieldTracer;
import org.dm1bridge.cdisc.internal.crosswalk.StudyForm;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.study.VisitSchedule;

/**
 * The visits at which each form is filled in. They are the project's events, or else the planned
 * visits. A form has those that the project gives it, or else those at which it gave rows.
 */
final class FormSchedule {
  /** Each visit's name, by its event or else its VISITNUM, in order. */
  private final Map<String, String> names = new LinkedHashMap<>();

  private final SetMultimap<String, String> seen = HashMultimap.create();

  FormSchedule(FieldTracer tracer, StudyDatasets study, VisitSchedule settings) throws IOException {
    Map<String, String> events = tracer.events();
    for (VisitSchedule.Entry entry : settings.entries()) {
      events.forEach(
          (event, label) -> {
            if (entry.event().equalsIgnoreCase(event) || entry.event().equalsIgnoreCase(label)) {
              names.put(event, Objects.requireNonNullElse(entry.name(), label));
            }
          });
    }
    events.forEach(names::putIfAbsent);
    Dataset planned = study.find("TV");
    if (events.isEmpty() && planned != null && planned.has("VISIT") && planned.has("VISITNUM")) {
      int number = planned.indexOf("VISITNUM");
      int name = planned.indexOf("VISIT");
      planned.rows().forEach((cells, line) -> names.putIfAbsent(cells[number], cells[name]));
    }
    tracer
        .occasions()
        .forEach(at -> seen.put(at.form(), events.isEmpty() ? at.visitNumber() : at.event()));
  }

  List<String> visits() {
    return names.values().stream().distinct().toList();
  }

  List<String> visitsOf(StudyForm form) {
    return names.entrySet().stream()
        .filter(
            visit ->
                form.events().contains(visit.getKey())
                    || seen.containsEntry(form.name(), visit.getKey()))
        .map(Map.Entry::getValue)
        .distinct()
        .toList();
  }
}

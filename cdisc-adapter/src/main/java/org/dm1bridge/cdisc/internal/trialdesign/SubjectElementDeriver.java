package org.dm1bridge.cdisc.internal.trialdesign;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Derives the elements that a subject went through, as {@link TrialDesign#elements} describes.
 *
 * @param anchorEpoch the id of the epoch that holds study day 1, or ""
 */
record SubjectElementDeriver(TrialArms arms, TrialVisits visits, String anchorEpoch) {
  List<SubjectElement> elements(
      String armCode,
      LocalDate firstContact,
      @Nullable LocalDate reference,
      LocalDate lastContact,
      Map<Integer, LocalDate> visitDates) {
    List<SubjectElement> entered = new ArrayList<>();
    List<TrialArms.Step> path = arms.pathOf(armCode);
    for (TrialArms.Step step : path) {
      String epoch = arms.epochName(step.epoch().id());
      boolean atAnchor = !anchorEpoch.isEmpty() && step.epoch().id().equals(anchorEpoch);
      boolean opensEpoch =
          step.order() == 1 || !path.get(step.order() - 2).epoch().equals(step.epoch());
      LocalDate fallback =
          atAnchor && reference != null && !reference.isAfter(lastContact) ? reference : null;
      LocalDate start = opensEpoch ? firstVisit(epoch, visitDates).orElse(fallback) : null;
      if (step.order() == 1 && !atAnchor && (start == null || firstContact.isBefore(start))) {
        start = firstContact;
      }
      SubjectElement before = entered.isEmpty() ? null : entered.get(entered.size() - 1);
      if (start == null || (before != null && start.isBefore(before.start()))) {
        continue;
      }
      if (before != null) {
        entered.set(entered.size() - 1, before.until(start));
      }
      TrialArms.Named element = step.element();
      LocalDate end = start.isAfter(lastContact) ? start : lastContact;
      entered.add(
          new SubjectElement(element.code(), element.name(), step.order(), epoch, start, end));
    }
    // Where the arms diverge, a subject whose arm is not known leaves the last common element.
    if (!entered.isEmpty()
        && arms.all().stream().anyMatch(arm -> arms.pathOf(arm.code()).size() > path.size())
        && arms.all().stream().noneMatch(arm -> arm.code().equals(armCode))) {
      SubjectElement open = entered.remove(entered.size() - 1);
      Set<String> common =
          path.stream().map(step -> arms.epochName(step.epoch().id())).collect(Collectors.toSet());
      LocalDate left =
          Stream.concat(
                  visits.all().stream()
                      .filter(visit -> !visit.epoch().isEmpty() && !common.contains(visit.epoch()))
                      .map(visit -> visitDates.get(visit.number())),
                  Stream.of(
                      anchorEpoch.isEmpty() || common.contains(arms.epochName(anchorEpoch))
                          ? null
                          : reference,
                      open.end()))
              .filter(date -> date != null && !date.isBefore(open.start()))
              .min(Comparator.naturalOrder())
              .orElse(open.end());
      entered.add(open.until(left));
    }
    return entered;
  }

  private Optional<LocalDate> firstVisit(String epoch, Map<Integer, LocalDate> visitDates) {
    return visits.all().stream()
        .filter(visit -> visit.epoch().equals(epoch))
        .map(visit -> visitDates.get(visit.number()))
        .filter(Objects::nonNull)
        .min(Comparator.naturalOrder());
  }
}

package org.dm1bridge.app.service.setup.map;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.setup.map.EntryRow.Named;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;

/**
 * The targets that the editor offers for a query, or without one for the field's own label.
 *
 * @param own the query as a test or term in the user's own words
 * @param others what is offered whatever the query: a qualifier, and the commonest roles
 */
public record TargetOffers(String query, List<Named> found, List<Named> own, List<Named> others) {
  private static final int LONGEST_QUERY = 120;
  private static final int MOST_FOR_LABEL = 4;

  static TargetOffers of(String typed, MapEntry entry, MapState state, SdtmTargets names) {
    String query = StringUtils.left(typed.strip(), LONGEST_QUERY);
    FormField field = entry.field();
    String domain = neighboursDomain(entry, state);
    List<FieldTarget> found;
    if (query.isEmpty()) {
      String label =
          entry.box().isEmpty() ? entry.label() : field.choices().getOrDefault(entry.box(), "");
      found =
          names.find(StringUtils.left(label, LONGEST_QUERY), field, domain).stream()
              .limit(entry.targets().isEmpty() ? MOST_FOR_LABEL : 0)
              .toList();
    } else {
      found = names.find(query, field, domain);
    }

    List<Named> known = named(found, names);
    List<Named> own = new ArrayList<>(named(names.inOwnWords(query, field), names));
    own.removeIf(
        offer -> known.stream().anyMatch(one -> one.words().equalsIgnoreCase(offer.words())));

    List<FieldTarget> others = new ArrayList<>();
    others.add(
        SdtmTargets.qualifier(
            domain.isEmpty() ? "DM" : domain, entry.name(), qualifiers(entry, state)));
    others.addAll(List.of(Role.IDENTIFIER, Role.OMIT));
    if (query.isEmpty() && field.isDate()) {
      others.addAll(List.of(Role.VISIT_DATE, Role.ENROLMENT_DATE));
    }
    if (query.isEmpty() && (field.isDate() || !field.choices().isEmpty())) {
      others.addAll(List.of(new FieldTarget.Consent(Purpose.CORE), Role.WITHDRAWAL));
    }
    others.removeAll(found);
    return new TargetOffers(query, known, own, named(others, names));
  }

  private static List<Named> named(List<FieldTarget> targets, SdtmTargets names) {
    return targets.stream().map(target -> Named.of(target, names)).toList();
  }

  /** The field's own domain, else that of the nearest mapped field on the form, or "". */
  private static String neighboursDomain(MapEntry entry, MapState state) {
    if (!entry.targets().isEmpty() && entry.targets().get(0) instanceof Variable own) {
      return own.domain();
    }

    String nearest = "";
    boolean passed = false;
    for (MapEntry other : state.listed(entry.name())) {
      passed |= other.name().equals(entry.name());
      if (passed && !nearest.isEmpty()) {
        break;
      }
      if (other.field().form().equals(entry.field().form())
          && !other.name().equals(entry.name())
          && !other.targets().isEmpty()
          && other.targets().get(0) instanceof Variable variable) {
        nearest = variable.domain();
      }
    }
    return nearest;
  }

  private static Set<String> qualifiers(MapEntry entry, MapState state) {
    return state.review().map().rows().stream()
        .filter(row -> !row.field().equals(entry.name()))
        .flatMap(row -> row.variables().stream())
        .filter(Variable::qualifier)
        .map(Variable::name)
        .collect(Collectors.toSet());
  }
}

package org.dm1bridge.core.internal.consent;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.consent.ConsentCodes.Meaning;
import org.dm1bridge.core.internal.consent.ConsentDecision.CollectionRule;
import org.dm1bridge.core.internal.consent.PolicyTable.Policy;
import org.dm1bridge.core.internal.consent.PolicyTable.Role;
import org.dm1bridge.core.internal.consent.Provision.Effect;
import org.dm1bridge.core.internal.consent.UnclearLimits.Part;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.Period;
import org.jspecify.annotations.Nullable;

/** Reads the provisions of one Consent. */
final class ProvisionReader {
  private static final String ROOT = "Consent.provision";
  private static final String ANSWER = Fhir.extension("consent-answer");

  /** The Consent that the provisions belong to. */
  record Document(
      Consent consent, ConsentTopic topic, Set<Meaning> labels, String date, boolean isForm) {}

  /**
   * What a provision takes over from those around it.
   *
   * @param start the day from which they hold, or ""
   * @param doubtful whether any of them cannot be evaluated
   * @param withinDeniedData whether any of them denies some data only
   */
  private record Context(
      PurposeScope purposes, String start, boolean doubtful, boolean withinDeniedData) {}

  private final ConsentCodes codes;
  private final ZoneId site;
  private final DataLimitReader data;
  private final UnclearLimits unclear;
  private final Document document;
  private final ProvisionConditions conditions;
  private final List<CollectionRule> collection = new ArrayList<>(0);
  private boolean needsPermit;

  ProvisionReader(
      ConsentCodes codes,
      ZoneId site,
      DataLimitReader data,
      UnclearLimits unclear,
      Document document) {
    this.codes = codes;
    this.site = site;
    this.data = data;
    this.unclear = unclear;
    this.document = document;
    conditions = new ProvisionConditions(codes, site, document);
  }

  Provision readRoot() {
    PurposeScope unnamed =
        document.topic() == ConsentTopic.CARE ? PurposeScope.NONE : PurposeScope.CORE;
    return read(document.consent().getProvision(), ROOT, new Context(unnamed, "", false, false));
  }

  List<CollectionRule> collectionRules() {
    return collection;
  }

  boolean needsPermit() {
    return needsPermit;
  }

  private Provision read(ProvisionComponent source, String path, Context around) {
    Set<Part> parts = conditions.unclearIn(source);
    PurposeScope purposes = conditions.purposesOf(source, around.purposes(), parts);
    Effect effect = effectOf(source, path.equals(ROOT), parts);
    boolean doubtful = parts.stream().anyMatch(part -> part != Part.PURPOSE && part != Part.TYPE);
    DateRange period =
        source.hasPeriod() && !parts.contains(Part.PERIOD)
            ? DateRange.of(source.getPeriod(), site)
            : DateRange.ALWAYS;
    List<DataLimit> limits = new ArrayList<>(0);
    DataLimit dataCodes = readLimits(source, limits, parts);
    List<Policy> policies = policiesOf(source);
    boolean permit = effect == Effect.PERMIT;
    report(source, path, parts, permit, !purposes.isEmpty());

    PurposeScope inherited = policies.isEmpty() || dataCodes != null ? purposes : PurposeScope.NONE;
    for (Policy policy : policies) {
      inherited = inherited.and(policy.purposes());
    }
    Context within =
        new Context(
            inherited,
            period.start().isEmpty() ? around.start() : period.start(),
            around.doubtful() || !parts.isEmpty(),
            around.withinDeniedData() || (!permit && (dataCodes != null || !limits.isEmpty())));
    List<Provision> exceptions = new ArrayList<>();
    for (ProvisionComponent nested : source.getProvision()) {
      exceptions.add(read(nested, path + ".provision[" + exceptions.size() + "]", within));
    }
    needsPermit |=
        !policies.isEmpty()
            || (permit
                && !around.withinDeniedData()
                && (purposes.unclear() || purposes.permitted().contains(Purpose.CORE)));

    List<Provision> readings = new ArrayList<>(1);
    if (policies.isEmpty() || dataCodes != null) {
      readings.add(
          new Provision(
              effect, purposes, period, doubtful, with(limits, dataCodes), false, exceptions));
    }
    for (Policy policy : policies) {
      DateRange term = permit ? termOf(policy, period, within.start()) : period;
      boolean unsure = doubtful || term == null || (permit && purposes.permitted().isEmpty());
      if (policy.role() != Role.USE) {
        addCollectionRule(policy, permit, unsure || within.doubtful() ? null : term, within);
      }
      PurposeScope uses = policy.role() == Role.USE ? policy.purposes() : PurposeScope.NONE;
      DateRange inForce = term == null ? period : term;
      DataLimit types =
          policy.resources().isEmpty() ? null : DataLimitReader.ofTypes(policy.resources());
      readings.add(
          new Provision(effect, uses, inForce, unsure, with(limits, types), true, exceptions));
    }
    return readings.size() == 1 ? readings.get(0) : Provision.grouping(readings);
  }

  private static List<DataLimit> with(List<DataLimit> limits, @Nullable DataLimit further) {
    return further == null ? limits : Stream.concat(limits.stream(), Stream.of(further)).toList();
  }

  private Effect effectOf(ProvisionComponent source, boolean root, Set<Part> parts) {
    if (source.getType() == ConsentProvisionType.PERMIT) {
      return Effect.PERMIT;
    }
    boolean limited =
        !parts.isEmpty()
            || source.hasClass_()
            || source.hasCode()
            || source.hasData()
            || source.hasDataPeriod()
            || UnclearLimits.isMarked(source, Part.TYPE);
    if (source.getType() == ConsentProvisionType.DENY) {
      if (!root || limited) {
        return Effect.DENY;
      }
      if (document.labels().contains(Meaning.AMENDMENT) && source.hasProvision()) {
        needsPermit = true;
        return listsPolicy(source, null) ? Effect.NONE : Effect.DENY;
      }
      return listsPolicy(source, ConsentProvisionType.PERMIT) ? Effect.DENY_THE_REST : Effect.DENY;
    }
    limited |= document.topic() == ConsentTopic.PRIVACY && source.hasPurpose();
    if (root ? !limited : document.isForm() || Fhir.find(source, ANSWER) != null) {
      return Effect.NONE;
    }
    // In R4, the root of an opt-in is its exception. Any other root may also be all that it covers.
    boolean exception = root && document.labels().contains(Meaning.OPT_IN);
    if (root && !exception && document.topic() != ConsentTopic.RESEARCH) {
      return Effect.NONE;
    }
    if (!exception) {
      parts.add(Part.TYPE);
      needsPermit |= root;
    }
    return Effect.DENY;
  }

  private boolean listsPolicy(ProvisionComponent root, @Nullable ConsentProvisionType type) {
    return root.getProvision().stream()
        .anyMatch(one -> (type == null || one.getType() == type) && !policiesOf(one).isEmpty());
  }

  private List<Policy> policiesOf(ProvisionComponent source) {
    return source.hasCode()
        ? source.getCode().stream().flatMap(code -> codes.policies().of(code).stream()).toList()
        : List.of();
  }

  /** Adds the limits of class, data and dataPeriod, and returns that of the codes of data. */
  private @Nullable DataLimit readLimits(
      ProvisionComponent source, List<DataLimit> limits, Set<Part> parts) {
    List<Period> periods = source.hasDataPeriod() ? List.of(source.getDataPeriod()) : List.of();
    Stream.of(
            limit(source, Part.CLASS, source.getClass_(), data::ofClass, parts),
            limit(source, Part.DATA, source.getData(), one -> data.ofData(source, one), parts),
            limit(source, Part.DATA_PERIOD, periods, data::ofPeriod, parts))
        .filter(Objects::nonNull)
        .forEach(limits::add);
    List<CodeableConcept> dataCodes =
        source.hasCode()
            ? source.getCode().stream().filter(code -> codes.policies().of(code).isEmpty()).toList()
            : List.of();
    return limit(source, Part.CODE, dataCodes, data::ofCode, parts);
  }

  private static <T> @Nullable DataLimit limit(
      ProvisionComponent source,
      Part part,
      List<T> entries,
      Function<T, DataLimit> reader,
      Set<Part> parts) {
    boolean marked = UnclearLimits.isMarked(source, part);
    if (entries.isEmpty() && !marked) {
      return null;
    }
    Stream<DataLimit> mark = marked ? Stream.of(DataLimit.UNCLEAR) : Stream.empty();
    DataLimit limit = DataLimit.anyOf(Stream.concat(entries.stream().map(reader), mark).toList());
    if (limit.unclear()) {
      parts.add(part);
    }
    return limit;
  }

  private void report(
      ProvisionComponent source, String path, Set<Part> parts, boolean permit, boolean bearsOnUs) {
    boolean heeded =
        document.topic() == ConsentTopic.RESEARCH
            || source.getType() == ConsentProvisionType.DENY
            || parts.contains(Part.TYPE)
            || (!permit && document.labels().contains(Meaning.OPT_IN));
    for (Part part : parts) {
      UnclearLimits.mark(source, part);
      if (bearsOnUs && heeded) {
        unclear.note(document.consent(), path, part, permit);
      }
    }
  }

  /** A permit with no end lasts for its policy's years. Null if nothing says when those begin. */
  private @Nullable DateRange termOf(Policy policy, DateRange period, String start) {
    String from = start.isEmpty() ? document.date() : start;
    if (policy.years() == 0 || !period.end().isEmpty()) {
      return period;
    }
    if (from.isEmpty()) {
      if (!policy.purposes().permitted().isEmpty()) {
        unclear.note(document.consent(), ROOT, Part.PERIOD, true);
      }
      return null;
    }
    LocalDate end =
        LocalDate.parse(DateRange.firstDayOf(from)).plusYears(policy.years()).minusDays(1);
    return new DateRange(period.start(), end.getYear() > 9999 ? "" : end.toString());
  }

  /**
   * A period that is null cannot be evaluated: no data is within a permit's, and all in a denial's.
   */
  private void addCollectionRule(
      Policy policy, boolean permit, @Nullable DateRange term, Context within) {
    String start = within.start().isEmpty() && permit ? document.date() : within.start();
    DateRange period =
        term != null
            ? new DateRange(start, term.end())
            : permit ? DateRange.NEVER : DateRange.ALWAYS;
    collection.add(new CollectionRule(policy.role(), permit, period));
  }
}

package org.dm1bridge.core.internal.consent;

import java.util.List;
import java.util.function.Predicate;
import org.dm1bridge.core.Purpose;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * A provision with its exceptions, as the gate reads it.
 *
 * @param unclear whether it has a limit that is not about data and cannot be evaluated
 * @param limits each narrows it to some data
 * @param policy whether it names a policy, so that a permit covers only the period of collection
 */
record Provision(
    Effect effect,
    PurposeScope purposes,
    DateRange period,
    boolean unclear,
    List<DataLimit> limits,
    boolean policy,
    List<Provision> exceptions) {

  /** A provision that says nothing. */
  static final Provision EMPTY = grouping(List.of());

  /** What a provision does where it applies. */
  enum Effect {
    PERMIT,
    DENY,
    /** The root of a list of policies, which denies what the list does not permit. */
    DENY_THE_REST,
    /** It only holds other provisions. */
    NONE
  }

  /** What a provision says. Where several speak, the last in this order counts. */
  enum Answer {
    SILENT,
    PERMIT,
    /** The Consent lists policies, and none of them permits this. */
    NOT_LISTED,
    DENY,
    /** A denial with limits, which a later general permit does not lift. */
    DENY_IN_PART;

    boolean denies() {
      return compareTo(PERMIT) > 0;
    }
  }

  /**
   * What is asked of a provision.
   *
   * @param resource null to ask whether anything of the subject may leave
   * @param collected whether the resource is from the permitted period of collection
   */
  record Question(Purpose purpose, String today, @Nullable Resource resource, boolean collected) {}

  static Provision grouping(List<Provision> members) {
    return new Provision(
        Effect.NONE, PurposeScope.NONE, DateRange.ALWAYS, false, List.of(), false, members);
  }

  boolean isPermit() {
    return effect == Effect.PERMIT;
  }

  boolean isDenial() {
    return effect == Effect.DENY || effect == Effect.DENY_THE_REST;
  }

  /** Whether this provision, or one within it, passes a test. */
  boolean any(Predicate<Provision> test) {
    if (test.test(this)) {
      return true;
    }
    for (Provision exception : exceptions) {
      if (exception.any(test)) {
        return true;
      }
    }
    return false;
  }

  Answer answer(Question question) {
    return answer(question, true, true, false);
  }

  /**
   * Answers within what the provisions around this one have settled.
   *
   * @param surely whether they all apply beyond doubt, as a permit needs
   * @param possibly whether they all may apply, which is enough for a denial
   * @param limited whether any of them has limits
   */
  private Answer answer(Question question, boolean surely, boolean possibly, boolean limited) {
    Resource resource = question.resource();
    boolean permits = surely && !unclear;
    boolean denies = possibly;
    for (DataLimit limit : limits) {
      permits &= resource == null ? limit.evaluable() : limit.surely().test(resource);
      denies &=
          limit.unclear()
              || (resource == null ? limit.wholeSubject() : limit.possibly().test(resource));
    }
    if (!period.touches(question.today()) || !(permits || denies)) {
      return Answer.SILENT;
    }
    boolean inPart = limited || unclear || !limits.isEmpty();
    Answer answer = Answer.SILENT;
    for (Provision exception : exceptions) {
      Answer excepted = exception.answer(question, permits, denies, inPart);
      answer = excepted.compareTo(answer) > 0 ? excepted : answer;
    }
    if (answer == Answer.PERMIT || effect == Effect.NONE) {
      return answer;
    }
    Answer own;
    if (effect == Effect.PERMIT) {
      boolean covered = purposes.permitted().contains(question.purpose());
      own = permits && covered && (!policy || question.collected()) ? Answer.PERMIT : Answer.SILENT;
    } else if (!denies || !purposes.denied().contains(question.purpose())) {
      own = Answer.SILENT;
    } else if (inPart) {
      own = Answer.DENY_IN_PART;
    } else {
      own = effect == Effect.DENY ? Answer.DENY : Answer.NOT_LISTED;
    }
    return own.compareTo(answer) > 0 ? own : answer;
  }
}

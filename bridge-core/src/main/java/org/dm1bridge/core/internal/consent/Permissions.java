package org.dm1bridge.core.internal.consent;

import java.time.ZoneId;
import java.util.List;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.consent.Provision.Answer;
import org.dm1bridge.core.internal.consent.Provision.Question;
import org.hl7.fhir.r4.model.Resource;

/** What the Consents that count for a subject allow together, for one purpose today. */
final class Permissions {
  /** What becomes of a resource. */
  enum Verdict {
    PERMITTED,
    NOT_PERMITTED,
    /** Whatever repeats the resource is withheld with it. */
    DENIED
  }

  private final Purpose purpose;
  private final String today;
  private final ZoneId site;
  private final List<ConsentDecision> permitting;
  private final List<ConsentDecision> denying;
  private final CollectionPeriods collection;
  private final boolean needsPermit;

  /**
   * Joins a subject's Consents.
   *
   * @param permitting those whose permits count
   * @param denying those whose denials count, which includes the former
   */
  Permissions(
      Purpose purpose,
      String today,
      ZoneId site,
      List<ConsentDecision> permitting,
      List<ConsentDecision> denying) {
    this.purpose = purpose;
    this.today = today;
    this.site = site;
    this.permitting = permitting;
    this.denying = denying;
    List<ConsentDecision> active = denying.stream().filter(ConsentDecision::isActive).toList();
    collection = new CollectionPeriods(active, denying, today);
    needsPermit =
        purpose != Purpose.CORE
            || active.stream().anyMatch(one -> one.needsPermit() && one.isInForce(today));
  }

  boolean allowsSubject() {
    return verdict(new Question(purpose, today, null, true)) == Verdict.PERMITTED;
  }

  /** Whether some Consent denies the purpose in so many words. */
  boolean isPlainlyDenied() {
    Question question = new Question(purpose, today, null, true);
    return denying.stream().anyMatch(one -> one.root().answer(question) == Answer.DENY);
  }

  /** Whether the verdict may differ from one resource to another. */
  boolean limitsData() {
    return !collection.isEmpty()
        || denying.stream().anyMatch(one -> one.root().any(each -> !each.limits().isEmpty()));
  }

  Verdict verdict(Resource resource) {
    String date = collection.isEmpty() ? "" : ResourceDates.collected(resource, site);
    Verdict verdict = verdict(new Question(purpose, today, resource, collection.permits(date)));
    return verdict == Verdict.PERMITTED && collection.denies(date)
        ? Verdict.NOT_PERMITTED
        : verdict;
  }

  boolean isEarlierWithoutPermit(Resource resource) {
    return !collection.isEmpty()
        && collection.isEarlierWithoutPermit(ResourceDates.collected(resource, site));
  }

  private Verdict verdict(Question question) {
    List<ConsentDecision> permits =
        permitting.stream().filter(one -> one.root().answer(question) == Answer.PERMIT).toList();
    boolean permitted = !needsPermit || !permits.isEmpty();
    for (ConsentDecision one : denying) {
      Answer answer = one.root().answer(question);
      if (answer == Answer.DENY_IN_PART) {
        return Verdict.DENIED;
      }
      if (answer.denies() && permits.stream().noneMatch(permit -> lifts(permit, one, answer))) {
        permitted = false;
      }
    }
    return permitted ? Verdict.PERMITTED : Verdict.NOT_PERMITTED;
  }

  /** One signature may be stored as several Consents, each of which lists some of the policies. */
  private static boolean lifts(ConsentDecision permit, ConsentDecision denial, Answer answer) {
    return permit.supersedes(denial)
        || (answer == Answer.NOT_LISTED
            && !permit.date().isEmpty()
            && permit.date().equals(denial.date()));
  }
}

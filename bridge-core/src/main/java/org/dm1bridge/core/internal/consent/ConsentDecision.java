package org.dm1bridge.core.internal.consent;

import java.util.List;
import org.dm1bridge.core.spi.hub.Times;

/**
 * One Consent resource, as the gate reads it. Dates are ISO 8601 site dates, or "" where there is
 * none.
 *
 * @param form the REDCap form or SDTM domain that it was made from, or ""
 * @param needsPermit whether it covers only what it expressly permits, even for the core purpose
 */
record ConsentDecision(
    ConsentTopic topic,
    State state,
    String date,
    String withdrawn,
    String form,
    Provision root,
    List<CollectionRule> collection,
    boolean needsPermit) {

  /** What a Consent amounts to. */
  enum State {
    ACTIVE,
    /** Active, but marked as not verified. Its denials count. */
    UNVERIFIED,
    REFUSED,
    WITHDRAWN,
    PENDING,
    /** It has no status, or is not about research. Its denials count. */
    BLANK
  }

  /** What a policy says of the time at which data was collected. */
  record CollectionRule(PolicyTable.Role role, boolean permit, DateRange period) {}

  boolean isActive() {
    return state == State.ACTIVE;
  }

  boolean hasEnded() {
    return state == State.REFUSED || state == State.WITHDRAWN;
  }

  boolean isForm() {
    return !form.isEmpty();
  }

  /** Whether it says no to something and yes to nothing. A form's status is itself a yes. */
  boolean onlyDenies() {
    return !isForm()
        && !root.any(Provision::isPermit)
        && (root.any(Provision::isDenial) || !collection.isEmpty());
  }

  /** Whether the consent as a whole is within its period. A denial's period limits only itself. */
  boolean isInForce(String today) {
    return root.period().touches(today) || (root.isDenial() && !root.any(Provision::isPermit));
  }

  /**
   * Whether this consent was given after another had been given or had ended. Without a withdrawal
   * date, a refusal's date may be that of the original signature, so only a later version of the
   * same form overrules it.
   */
  boolean supersedes(ConsentDecision other) {
    if (other.state == State.WITHDRAWN && !other.withdrawn.isEmpty()) {
      return Times.isBefore(other.withdrawn, date);
    }
    return form.equals(other.form) && Times.isBefore(other.date, date);
  }

  boolean isSupersededBy(List<ConsentDecision> others) {
    return others.stream().anyMatch(later -> later.supersedes(this));
  }
}

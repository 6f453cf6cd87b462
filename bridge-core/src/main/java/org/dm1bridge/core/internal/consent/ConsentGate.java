package org.dm1bridge.core.internal.consent;

import com.google.common.collect.Comparators;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.consent.ConsentDecision.State;
import org.dm1bridge.core.internal.consent.Permissions.Verdict;
import org.dm1bridge.core.internal.consent.Provision.Answer;
import org.dm1bridge.core.internal.consent.Provision.Question;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Decides who and what may leave for a purpose. Whatever it cannot read counts against leaving.
 * Thread-safe.
 */
public final class ConsentGate {
  /** The reason of a subject who withdrew. */
  public static final String WITHDRAWN = "consent withdrawn";

  private static final String OUT_OF_SCOPE = "outside the consent's scope";
  private static final Pattern DECISIVE_PATH =
      Pattern.compile(
          "^status|[pP]eriod|withdrawal|\\.(class|code|data)\\b|#core\\b|^provision\\.type");
  private static final Finding EARLIER_DATA =
      Finding.warning(
          "consent-earlier-data",
          "Some data is from before the consent's period of collection, and the consent neither permits nor denies retrospective use. It was converted. To withhold such data, give the policy the role collection-window in fhir/consent-policies.csv.");

  private final Study study;
  private final Purpose purpose;
  private final ConsentCodes codes;
  private final String today;

  public ConsentGate(Study study, Purpose purpose, Terminology terminology, Instant now) {
    this.study = study;
    this.purpose = purpose;
    codes = new ConsentCodes(terminology);
    today = now.atZone(study.timezone()).toLocalDate().toString();
  }

  /** The one warning about a source that records no consent. */
  public static Finding noConsentRecorded(Purpose purpose) {
    return Finding.warning(
        "no-consent-recorded",
        purpose == Purpose.CORE
            ? "The source records no research consent, so every subject was converted who has not opted out. Make sure that you may use this data. If a field does record consent, mark it as a consent field."
            : "The source records no research consent, so nobody has permitted the purpose "
                + purpose.code()
                + ".");
  }

  /** Reads a subject's Consents. Call it before de-identification, and apply the result after. */
  public Reading read(SubjectRecord record) {
    return new Reading(record, true);
  }

  /** As {@link #read}, for a part of a record, whose Consents may name data that is elsewhere. */
  public Reading readPart(SubjectRecord record) {
    return new Reading(record, false);
  }

  private static List<ConsentDecision> filter(
      List<ConsentDecision> decisions, Predicate<ConsentDecision> test) {
    return decisions.stream().filter(test).toList();
  }

  /** Whether the Consent's element at this path, had it been read, might have withheld data. */
  private boolean isDecisive(String path) {
    return DECISIVE_PATH.matcher(path).find() || path.contains("#" + purpose.code());
  }

  /** One subject's Consents as the source gave them. */
  public final class Reading {
    private final SubjectRecord record;
    private final ConsentReader reader;
    private final List<ConsentDecision> all;

    private Reading(SubjectRecord record, boolean wholeRecord) {
      this.record = record;
      reader = new ConsentReader(codes, study.timezone(), record, wholeRecord);
      all = record.all(Consent.class).stream().map(reader::read).toList();
    }

    /**
     * Takes out of the record what its subject did not agree to.
     *
     * @return why nothing at all may leave, or null
     */
    public @Nullable Withholding apply(boolean sourceRecordsConsent) {
      if (record.unreadConsent().stream().anyMatch(ConsentGate.this::isDecisive)) {
        return WithholdingReasons.UNREADABLE;
      }
      List<Finding> unclear = reader.unclear().reportTo(record);
      List<ConsentDecision> giving = filter(all, one -> one.isActive() && !one.onlyDenies());
      List<ConsentDecision> ended =
          filter(all, one -> one.hasEnded() && !one.isSupersededBy(giving));
      Withholding withheld =
          ended.isEmpty() ? decide(all, sourceRecordsConsent, null) : afterEnd(ended);
      if (withheld != null) {
        return withheld.because(unclear);
      }
      reader.limits().mendReferences();
      return null;
    }

    /**
     * Decides by Consents none of which is a standing refusal or withdrawal.
     *
     * @param withdrawal what a withdrawal leaves of the data, or null if there is none
     */
    private @Nullable Withholding decide(
        List<ConsentDecision> decisions,
        boolean consentExpected,
        @Nullable Function<Resource, Verdict> withdrawal) {
      List<ConsentDecision> active = filter(decisions, ConsentDecision::isActive);
      // A newer version of one form replaces the older. Consents from elsewhere may each cover one
      // purpose. An answer of no counts even on a form whose status was left blank.
      List<ConsentDecision> denying =
          filter(
              decisions,
              one ->
                  one.isActive()
                      ? !one.isForm() || !one.isSupersededBy(active)
                      : one.state() == State.BLANK || one.state() == State.UNVERIFIED);
      List<ConsentDecision> permitting =
          permitting(decisions, filter(denying, ConsentDecision::isActive));
      if (permitting.isEmpty()) {
        if (active.stream().anyMatch(one -> !one.onlyDenies() || !one.isInForce(today))) {
          return WithholdingReasons.NOT_IN_FORCE;
        }
        if (decisions.stream()
            .anyMatch(one -> one.state() == State.PENDING || one.state() == State.UNVERIFIED)) {
          return WithholdingReasons.NOT_ACTIVE;
        }
      }
      Permissions permissions =
          new Permissions(purpose, today, study.timezone(), permitting, denying);
      boolean blank = permitting.isEmpty() && consentExpected && !study.consentAssumed();
      if (blank && active.isEmpty()) {
        return WithholdingReasons.BLANK;
      }
      if (!permissions.allowsSubject()) {
        return reader.unclear().isEmpty() || permissions.isPlainlyDenied()
            ? WithholdingReasons.notPermitted(purpose)
            : WithholdingReasons.UNCLEAR;
      }
      if (blank) {
        return WithholdingReasons.BLANK;
      }
      if (withdrawal != null) {
        // In one pass, so that a denial reaches what repeats data from after the withdrawal.
        ResourceFilter.apply(
            record,
            WITHDRAWN,
            data -> Comparators.max(withdrawal.apply(data), permissions.verdict(data)));
      } else if (permissions.limitsData()) {
        ResourceFilter.apply(record, OUT_OF_SCOPE, permissions::verdict);
        if (record.resources().stream()
            .filter(ResourceFilter::isData)
            .anyMatch(permissions::isEarlierWithoutPermit)) {
          record.report(EARLIER_DATA);
        }
      }
      return null;
    }

    /**
     * The Consents that give consent today. One that only denies is a consent with exceptions if
     * the subject has no other kind. Beside a refusal, a draft or an expired consent it is not.
     */
    private List<ConsentDecision> permitting(
        List<ConsentDecision> decisions, List<ConsentDecision> active) {
      List<ConsentDecision> research =
          filter(decisions, one -> one.topic() == ConsentTopic.RESEARCH);
      if (research.stream()
          .allMatch(one -> one.isActive() && one.onlyDenies() && one.isInForce(today))) {
        return research;
      }
      // A renewal does not revive what was given before the refusal.
      List<ConsentDecision> ended = filter(decisions, one -> one.hasEnded() && !one.isForm());
      return filter(
          active,
          one ->
              !one.onlyDenies()
                  && one.isInForce(today)
                  && (one.isForm() || ended.stream().allMatch(one::supersedes)));
    }

    private @Nullable Withholding afterEnd(List<ConsentDecision> ended) {
      if (ended.stream().anyMatch(one -> one.state() == State.REFUSED)) {
        return WithholdingReasons.REFUSED;
      }
      // The earliest withdrawal counts. One form may only repeat, without the date, what another
      // records.
      String day =
          ended.stream()
              .filter(one -> !one.withdrawn().isEmpty() || !one.isForm())
              .map(ConsentDecision::withdrawn)
              .min(Comparator.naturalOrder())
              .orElse("");
      if (!study.keepEarlier() || day.isEmpty() || purpose != Purpose.CORE) {
        return WithholdingReasons.WITHDREW;
      }
      // What the subject's other Consents withhold stays withheld. A no to the core purpose on a
      // form is the withdrawal itself.
      List<ConsentDecision> others =
          filter(
              all,
              one ->
                  !ended.contains(one)
                      && !(one.isForm() && !one.root().any(each -> !each.limits().isEmpty())));
      Question subject = new Question(purpose, today, null, true);
      boolean expected =
          others.stream().anyMatch(one -> one.topic() == ConsentTopic.RESEARCH && !one.isForm());
      if (ended.stream().anyMatch(one -> one.root().answer(subject) == Answer.DENY_IN_PART)
          || decide(others, expected, resource -> beforeWithdrawal(resource, day, ended)) != null) {
        return WithholdingReasons.WITHDREW;
      }
      Elements.removeIf(
          record.patient(),
          element -> {
            boolean later =
                element instanceof BaseDateTimeType date
                    && date.hasValue()
                    && !Times.isBefore(Times.siteDate(date, study.timezone()), day);
            if (later) {
              record.ledger().remove(element, Fate.WITHHELD, WITHDRAWN);
            }
            return later;
          });
      record.report(
          Finding.info(
              "consent-withdrawn",
              "The subject withdrew consent. Only data that is dated before the withdrawal was converted."));
      return null;
    }

    private Verdict beforeWithdrawal(Resource resource, String day, List<ConsentDecision> ended) {
      List<String> dates = ResourceDates.all(resource, study.timezone());
      boolean kept = !dates.isEmpty() && dates.stream().allMatch(date -> Times.isBefore(date, day));
      Question question = new Question(purpose, today, resource, true);
      for (ConsentDecision one : ended) {
        Answer answer = one.root().answer(question);
        if (answer == Answer.DENY_IN_PART) {
          return Verdict.DENIED;
        }
        // A withdrawn consent never covered more than it did while it stood.
        if (one.root()
            .any(each -> each.isPermit() && (each.unclear() || !each.limits().isEmpty()))) {
          kept &= answer == Answer.PERMIT;
        }
      }
      return kept ? Verdict.PERMITTED : Verdict.NOT_PERMITTED;
    }
  }
}

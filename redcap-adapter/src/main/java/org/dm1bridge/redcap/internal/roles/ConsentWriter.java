package org.dm1bridge.redcap.internal.roles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.tabular.SourceCell;
import org.dm1bridge.redcap.internal.hub.FormInstance;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentState;
import org.hl7.fhir.r4.model.DateTimeType;
import org.jspecify.annotations.Nullable;

/** Makes one subject's Consents from the cells that have {@link ConsentRule}s. */
public final class ConsentWriter {
  /** What a cell says by one of its rules. */
  private record Answer(RoleCell cell, ConsentRule rule, Stance stance) {
    boolean isCore() {
      return rule.purpose() == Purpose.CORE;
    }

    boolean says(Stance other) {
      return isCore() && stance == other;
    }
  }

  /** An answer that is a date. */
  private record Dated(Answer answer, DateTimeType date, String day) {}

  private final RoleRules rules;
  private final Set<Purpose> hidden;
  private final Study study;
  private final SubjectRecord record;
  private final Set<SourceValue> taken;
  private final List<Answer> answers = new ArrayList<>();
  private final List<Consent> purposesAlone = new ArrayList<>(0);

  /**
   * A writer for one record.
   *
   * @param hidden the purposes of which the export lacks a column
   * @param taken gets the values that need no other home
   */
  public ConsentWriter(
      RoleRules rules,
      Set<Purpose> hidden,
      Study study,
      SubjectRecord record,
      Set<SourceValue> taken) {
    this.rules = rules;
    this.hidden = hidden;
    this.study = study;
    this.record = record;
    this.taken = taken;
  }

  /** Adds the Consents. Call {@link #finish} once the record has those of its mapping tables. */
  public void write(List<RoleCell> cells) {
    Map<FormInstance, List<Answer>> byForm = new LinkedHashMap<>();
    for (RoleCell cell : cells) {
      for (ConsentRule rule : rules.rulesOf(cell.column().name())) {
        Stance stance = rule.stanceOf(cell.text());
        boolean unsure = cell.doubtful() && stance == Stance.GIVEN && rule.isConfirmed();
        Answer answer = new Answer(cell, rule, unsure ? Stance.UNREADABLE : stance);
        answers.add(answer);
        byForm.computeIfAbsent(cell.form(), form -> new ArrayList<>()).add(answer);
      }
    }
    byForm.forEach(
        (form, own) -> {
          writeWithdrawal(form, own);
          writeConsent(form, own);
        });
  }

  private static boolean any(List<Answer> answers, Stance stance) {
    return answers.stream().anyMatch(answer -> answer.says(stance));
  }

  /** Whether a later yes may lift an earlier no, for which a person must have vouched for both. */
  private boolean mayRenew() {
    return !any(answers, Stance.UNREADABLE)
        && answers.stream()
            .allMatch(answer -> answer.stance() == Stance.SILENT || answer.rule().isConfirmed());
  }

  private boolean isUnknown() {
    return any(answers, Stance.UNREADABLE)
        || (hidden.contains(Purpose.CORE) && !study.consentAssumed());
  }

  private void writeWithdrawal(FormInstance form, List<Answer> own) {
    if (!any(own, Stance.WITHDRAWN)) {
      return;
    }
    Consent consent = MappedConsents.add(form, MappedConsents.WITHDRAWN, record);
    consent.setStatus(ConsentState.INACTIVE);
    if (!rules.asksConsent()) {
      // A project that only records withdrawals shows nothing about the other subjects.
      consent.addExtension(Fhir.DERIVED, new BooleanType(true));
    }
    Dated when = earliest(own, Stance.WITHDRAWN);
    if (when != null) {
      MappedConsents.withdrawOn(consent, when.date());
      placeDate(when, consent, "extension('withdrawal-details').extension('date').value");
    }
    own.stream()
        .filter(answer -> answer.says(Stance.WITHDRAWN))
        .forEach(answer -> placeChoice(answer, consent));
  }

  private void writeConsent(FormInstance form, List<Answer> own) {
    boolean refused = any(own, Stance.REFUSED);
    // A date or a second question does not settle what a person mapped and is still pending.
    boolean pending =
        own.stream()
            .anyMatch(
                answer ->
                    answer.says(Stance.UNDECIDED)
                        && (answer.rule().isConfirmed() || !any(answers, Stance.GIVEN)));
    boolean given =
        !isUnknown()
            && own.stream().anyMatch(one -> one.says(Stance.GIVEN) && rules.countsYes(one.rule()));
    Map<Purpose, Boolean> permits = new EnumMap<>(Purpose.class);
    for (Answer answer : own) {
      Purpose purpose = answer.rule().purpose();
      boolean yes = answer.stance() == Stance.GIVEN;
      if (!answer.isCore()
          && answer.stance() != Stance.SILENT
          && !(yes && hidden.contains(purpose))) {
        permits.merge(purpose, yes, Boolean::logicalAnd);
      }
    }
    if (!refused && !pending && !given && permits.isEmpty()) {
      return;
    }
    Consent consent = MappedConsents.add(form, MappedConsents.GIVEN, record);
    if (refused || pending) {
      consent.setStatus(refused ? ConsentState.REJECTED : ConsentState.PROPOSED);
    } else if (given) {
      consent.setStatus(ConsentState.ACTIVE);
    } else {
      purposesAlone.add(consent);
    }
    if (refused || (given && !pending)) {
      permits.put(Purpose.CORE, !refused);
      Dated when = earliest(own, Stance.GIVEN);
      if (when != null && (mayRenew() || (!refused && !mayFollowAnEnd(when.day())))) {
        consent.setDateTimeElement(when.date());
        placeDate(when, consent, "dateTime");
      }
    }
    permits.forEach((purpose, permit) -> MappedConsents.decide(consent, purpose, permit));
    own.stream()
        .filter(one -> !one.says(Stance.WITHDRAWN))
        .filter(one -> permits.containsKey(one.rule().purpose()) || (pending && one.isCore()))
        .forEach(answer -> placeChoice(answer, consent));
  }

  /**
   * Whether the gate might take a consent of this day for a renewal. It takes no undated one so.
   */
  private boolean mayFollowAnEnd(String day) {
    Dated withdrawn = earliest(answers, Stance.WITHDRAWN);
    return withdrawn != null && Times.isBefore(withdrawn.day(), day);
  }

  private @Nullable Dated earliest(List<Answer> among, Stance stance) {
    return among.stream()
        .filter(answer -> answer.says(stance))
        .map(this::dated)
        .filter(Objects::nonNull)
        .min(Comparator.comparing(Dated::day))
        .orElse(null);
  }

  private @Nullable Dated dated(Answer answer) {
    RoleCell cell = answer.cell();
    // Without a map, too, the gate takes the day of a plainly worded withdrawal from any cell.
    String text =
        cell.usable() != null
            ? cell.usable().text()
            : answer.says(Stance.WITHDRAWN) && answer.rule().isPlainlyWorded() ? cell.text() : "";
    DateTimeType date =
        text.length() >= "0000-00-00".length() && ConsentQuestions.cellsOf(cell.column()).isEmpty()
            ? Times.parse(text, study.timezone())
            : null;
    return date == null ? null : new Dated(answer, date, Times.siteDate(date, study.timezone()));
  }

  private void placeDate(Dated when, Consent consent, String path) {
    RoleCell cell = when.answer().cell();
    SourceAnswer source =
        new SourceAnswer(cell.form().name(), cell.column().name(), SourceAnswer.DATE, "", "");
    place(when.answer(), source, consent, when.date(), path);
  }

  /** Typed text, and a date that no element holds, stay ordinary answers. */
  private void placeChoice(Answer answer, Consent consent) {
    RoleCell cell = answer.cell();
    if (cell.usable() != null && !ConsentQuestions.cellsOf(cell.column()).isEmpty()) {
      Purpose purpose = answer.rule().purpose();
      SourceAnswer source =
          new SourceAnswer(
              cell.form().name(),
              cell.column().name(),
              purpose.code(),
              cell.usable().text(),
              MappedConsents.stanceOf(consent, purpose).name().toLowerCase(Locale.ROOT));
      if (answer.isCore()) {
        place(answer, source, consent, consent.getStatusElement(), "status");
      } else {
        Base provision = MappedConsents.provisionsOf(consent, purpose).get(0);
        place(answer, source, consent, provision, "provision.provision");
      }
    }
  }

  private void place(
      Answer answer, SourceAnswer source, Consent consent, Base element, String path) {
    SourceCell cell = answer.cell().usable();
    SourceValue value = cell == null ? null : cell.value();
    if (value != null && answer.rule().row() != null) {
      consent.addExtension(source.toExtension());
      record.ledger().place(value, Fate.MAPPED, consent, element, path);
      if (!rules.goesOn(answer.cell().column())) {
        taken.add(value);
      }
    }
  }

  /** Tells the gate of what is blank or unreadable, and settles what depends on other Consents. */
  public void finish() {
    boolean asked = rules.all().stream().anyMatch(ConsentRule::asksForCore);
    if (hidden.contains(Purpose.CORE) || (asked && !any(answers, Stance.GIVEN))) {
      record.consentLeftBlank();
    }
    // A refusal or withdrawal says more than a cell that cannot be read, and a sync passes it on.
    boolean ended = any(answers, Stance.REFUSED) || any(answers, Stance.WITHDRAWN);
    if (answers.stream()
        .anyMatch(
            one ->
                one.says(Stance.UNREADABLE)
                    && (!ended || (one.rule().isConfirmed() && study.keepEarlier())))) {
      record.consentUnread("status");
    }
    // The gate would lend such a withdrawal the date of a table's, which it does not without a map.
    if (study.keepEarlier()
        && rules.tableAsks()
        && earliest(answers, Stance.WITHDRAWN) == null
        && answers.stream()
            .anyMatch(one -> one.says(Stance.WITHDRAWN) && !one.rule().isConfirmed())) {
      record.consentUnread("status");
    }
    if (!purposesAlone.isEmpty() && !isUnknown()) {
      settlePurposes(asked || rules.tableAsks());
    }
  }

  /** A form with purposes alone is active as far as the consent to the study is, and gives none. */
  private void settlePurposes(boolean asked) {
    List<Consent> others = record.all(Consent.class);
    others.removeAll(purposesAlone);
    Consent core =
        others.stream()
            .filter(one -> one.getStatus() == ConsentState.ACTIVE)
            .findFirst()
            .orElse(null);
    if (core == null && (!others.isEmpty() || (asked && !study.consentAssumed()))) {
      return;
    }
    for (Consent consent : purposesAlone) {
      consent.setStatus(ConsentState.ACTIVE);
      if (core != null && core.hasProvision() && core.getProvision().hasPeriod()) {
        consent.getProvision().setPeriod(core.getProvision().getPeriod().copy());
      }
    }
  }
}

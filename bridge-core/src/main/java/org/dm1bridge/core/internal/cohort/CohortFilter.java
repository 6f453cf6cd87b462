package org.dm1bridge.core.internal.cohort;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.fhir.normalise.MaskedValues;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ReferenceDate;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Condition;
import org.jspecify.annotations.Nullable;

/**
 * Holds subjects against the study's cohort. The first criterion that one fails is their reason.
 */
public final class CohortFilter {
  /** A code, or the start of some. */
  public record Wanted(String system, String code, boolean isPrefix) {
    boolean matches(Coding coding) {
      return system.equals(coding.getSystem())
          && coding.getCode() != null
          && (isPrefix ? coding.getCode().startsWith(code) : coding.getCode().equals(code));
    }
  }

  /** Why a subject without any of the cohort's conditions is left out. */
  public static final Withholding NO_CONDITION =
      excluded("none of the conditions", "has none of the cohort's conditions");

  private static final Set<String> RULED_OUT =
      Set.of("refuted", "differential", "entered-in-error");

  private final Study study;
  private final Terminology terminology;
  private final List<Wanted> conditions;

  public CohortFilter(Study study, Terminology terminology) {
    this.study = study;
    this.terminology = terminology;
    CodeSystems systems = terminology.systems();
    conditions = study.cohort().conditions().stream().map(token -> parse(token, systems)).toList();
  }

  private static Wanted parse(String token, CodeSystems systems) {
    String name = token.substring(0, token.indexOf('|')).strip();
    String code = token.substring(token.indexOf('|') + 1).strip();
    String url = systems.url(name);
    if (url == null) {
      String hint = Names.didYouMean(name, systems.names());
      throw new BridgeException(
          "invalid-setting",
          "The cohort's condition \"" + token + "\" names no known code system." + hint);
    }
    CodeSystems.Entry system = systems.withUrl(url);
    boolean prefix = code.endsWith("*");
    String stem = prefix ? code.substring(0, code.length() - 1) : code;
    return system == null
        ? new Wanted(url, stem, prefix)
        : new Wanted(system.url(), Objects.requireNonNullElse(system.decode(stem), stem), prefix);
  }

  /** The conditions of which a subject needs one, or none if any subject will do. */
  public List<Wanted> conditions() {
    return conditions;
  }

  /** Why a subject is not in the cohort, or null. */
  public @Nullable Withholding apply(SubjectRecord record) {
    if (!conditions.isEmpty() && record.all(Condition.class).stream().noneMatch(this::isWanted)) {
      return NO_CONDITION;
    }
    Integer olderThan = study.cohort().olderThan();
    if (olderThan != null) {
      Integer age =
          ReferenceDate.age(
              Times.siteDate(record.patient().getBirthDateElement(), study.timezone()),
              ReferenceDate.of(record, study));
      if (age == null) {
        return excluded("age unknown", "has no birth date or no reference date, and so no age");
      }
      if (age <= olderThan) {
        return excluded(
            "not older than " + olderThan,
            "is not older than " + olderThan + " at the reference date");
      }
    }
    Integer least = study.cohort().minEncounters();
    if (least == null || ReferenceDate.encountersHeld(record).count() >= least) {
      return null;
    }
    String few = "fewer than " + least + (least == 1 ? " encounter" : " encounters");
    return excluded(few, "has " + few);
  }

  private boolean isWanted(Condition condition) {
    return condition.hasCode()
        && MaskedValues.maskedModifier(condition) == null
        && !(condition.hasVerificationStatus()
            && condition.getVerificationStatus().getCoding().stream()
                .anyMatch(status -> RULED_OUT.contains(String.valueOf(status.getCode()))))
        && condition.getCode().getCoding().stream()
            .anyMatch(coding -> conditions.stream().anyMatch(wanted -> wanted.matches(coding)))
        && terminology.isOwnDiagnosis(condition);
  }

  private static Withholding excluded(String criterion, String predicate) {
    return new Withholding(
        "cohort: " + criterion,
        Finding.info("not-in-cohort", "The subject " + predicate + ", and is left out."));
  }
}

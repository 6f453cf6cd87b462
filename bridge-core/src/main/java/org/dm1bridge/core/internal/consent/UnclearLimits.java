package org.dm1bridge.core.internal.consent;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.Extension;

/**
 * The parts of a subject's provisions that cannot be evaluated. Each is reported, and is marked on
 * its provision: de-identification may take the part itself, and the provision would then read as
 * one without it.
 */
final class UnclearLimits {
  private static final String MARK = Fhir.extension("unclear-limit");
  private static final String ADD_CODE = " If it is sound, list it in fhir/consent-codes.csv.";

  /** A provision's elements, each with why it may be unclear. */
  enum Part {
    TYPE("type", "it does not say whether it permits or denies", ""),
    PERIOD("period", "its period has no readable dates", ""),
    ACTOR("actor", "it is limited to an actor, and a conversion's recipient is not known", ""),
    ACTION(
        "action", "it is limited to an action that is not known to cover a conversion", ADD_CODE),
    SECURITY_LABEL("securityLabel", "it is limited to a security label", ""),
    PURPOSE("purpose", "it names an unknown purpose", ADD_CODE),
    CLASS("class", "it names an unknown class of data", ADD_CODE),
    CODE(
        "code",
        "it has an unknown code, or text with no code",
        " If the code names a policy, list it in fhir/consent-policies.csv."),
    DATA(
        "data",
        "its reference does not resolve, or its meaning is not instance, related or dependents",
        ""),
    DATA_PERIOD("dataPeriod", "its dataPeriod has no readable dates", ""),
    MODIFIER("modifierExtension", "an unknown extension changes its meaning", "");

    private final String element;
    private final String reason;
    private final String remedy;

    Part(String element, String reason, String remedy) {
      this.element = element;
      this.reason = reason;
      this.remedy = remedy;
    }
  }

  private record Noted(Consent consent, Finding finding) {}

  private final List<Noted> noted = new ArrayList<>(0);

  /** Whether an earlier conversion found this part unclear. */
  static boolean isMarked(ProvisionComponent provision, Part part) {
    for (Extension extension : Elements.extensions(provision)) {
      if (MARK.equals(extension.getUrl())
          && extension.hasValue()
          && part.element.equals(extension.getValue().primitiveValue())) {
        return true;
      }
    }
    return false;
  }

  static void mark(ProvisionComponent provision, Part part) {
    if (!isMarked(provision, part)) {
      provision.addExtension(MARK, new CodeType(part.element));
    }
  }

  /** Keeps a finding that names the part by its path, and quotes nothing. */
  void note(Consent consent, String path, Part part, boolean permit) {
    String message =
        "This provision cannot be evaluated: "
            + part.reason
            + (permit
                ? ". So that part of it permits nothing."
                : ". So it denies all data that its other limits allow for.")
            + " Correct it in the source."
            + part.remedy;
    noted.add(
        new Noted(
            consent,
            Finding.warning("consent-provision-unclear", message).in(path + "." + part.element)));
  }

  boolean isEmpty() {
    return noted.isEmpty();
  }

  /** Reports each at its Consent's file and line, and returns what was reported. */
  List<Finding> reportTo(SubjectRecord record) {
    int before = record.findings().size();
    noted.forEach(one -> record.report(one.finding(), one.consent(), null));
    return List.copyOf(record.findings().subList(before, record.findings().size()));
  }
}

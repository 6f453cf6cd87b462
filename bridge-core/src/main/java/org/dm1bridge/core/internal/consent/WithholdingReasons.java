package org.dm1bridge.core.internal.consent;

import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.finding.Finding;

/** The reasons for which the gate withholds a whole subject. */
final class WithholdingReasons {
  static final Withholding UNREADABLE =
      new Withholding(
          "consent unreadable",
          Finding.warning(
              "consent-invalid",
              "A consent field could not be read, so the subject is withheld. Correct it in the source."));
  static final Withholding UNCLEAR =
      new Withholding(
          "consent unclear",
          Finding.warning(
              "consent-unclear",
              "The subject's consent has a provision that cannot be evaluated, so the subject is withheld. See the findings consent-provision-unclear."));
  static final Withholding BLANK =
      new Withholding(
          "consent blank",
          Finding.warning(
              "consent-missing",
              "The subject's consent is blank or hidden, so the subject is withheld. Enter it, or have the study assume consent if you hold it elsewhere."));
  static final Withholding REFUSED =
      new Withholding(
          "consent refused",
          Finding.info("consent-refused", "The subject refused consent, and is withheld."));
  static final Withholding WITHDREW =
      new Withholding(
          ConsentGate.WITHDRAWN,
          Finding.info("consent-withdrawn", "The subject withdrew consent, and is withheld."));
  static final Withholding NOT_IN_FORCE =
      new Withholding(
          "consent not in force",
          Finding.info(
              "consent-not-in-force", "The subject's consent has expired or not yet begun."));
  static final Withholding NOT_ACTIVE =
      new Withholding(
          "consent not active",
          Finding.info(
              "consent-not-active",
              "The subject's consent is not active, or is marked as not verified, so the subject is withheld."));

  private WithholdingReasons() {}

  static Withholding notPermitted(Purpose purpose) {
    return new Withholding(
        "no consent for this purpose",
        Finding.info(
            "purpose-not-permitted",
            "The subject has not permitted the purpose "
                + purpose.code()
                + ", and is withheld. If a field records consent to this purpose, make it count as that."));
  }
}

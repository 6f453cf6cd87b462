package org.dm1bridge.core.internal.profile.validation;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.internal.profile.Profiles;
import org.dm1bridge.core.internal.profile.validation.ProfileValidator.Issue;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.utilities.validation.ValidationMessage;
import org.jspecify.annotations.Nullable;

/**
 * Puts the validator's messages into plain words, and leaves out those that only say what cannot be
 * known offline.
 */
final class IssueTranslator {

  private static final Pattern COUNT =
      Pattern.compile(
          "^(?:Slice ')?(\\w+)(\\.[\\w.:\\[\\]-]+)'?: (.*?)(?: \\(from .*)?$", Pattern.DOTALL);
  private static final Pattern CONSTRAINT =
      Pattern.compile("^Constraint failed: ([\\w-]+): '(.*)'", Pattern.DOTALL);
  private static final Pattern COMMENT = Pattern.compile("/\\*.*?\\*/");
  private static final Pattern OFFLINE =
      Pattern.compile(
          "(?i)CodeSystem is unknown|could not be found|could not be resolved|Unable to expand|not been checked|can't be validated|Unable to validate code|ValueSet '[^']*' not found|terminology server|validator is not using");
  private static final Pattern PERSONAL =
      Pattern.compile(
          "Patient|RelatedPerson|Practitioner|Person|FamilyMemberHistory|Bundle|\\.(display|note|text|identifier|contained|reference|extension|answer|div|value\\.ofType\\(string\\))");

  /** Base R4's extensible bindings have no codes for a study's purposes or a phenotype's course. */
  private static final Pattern LOOSE_BINDING =
      Pattern.compile(
          "(?s)^(?=.*\\bshould\\b).*value set '[^']*' \\(http://(terminology\\.)?hl7\\.org/");

  private static final Pattern ANSWER_RANGE =
      Pattern.compile("questionnaire_qr_item_\\w+_(min|max)");
  private static final Pattern UNCOMMON_LANGUAGE =
      Pattern.compile("^Code \"[a-z]{2,3}(?:-[A-Za-z0-9]{2,8}){0,3}\" is not in valueset");
  private static final int LONGEST = 400;

  /** Where a message points, and how grave the validator finds it. */
  private record Site(Severity severity, String location) {
    Issue issue(String code, String advice, String detail) {
      return new Issue(severity, code, location, advice, detail);
    }

    Issue warning(String code, String advice, String detail) {
      return new Issue(Severity.WARNING, code, location, advice, detail);
    }
  }

  private IssueTranslator() {}

  /** The issue, or null if the message is not worth a user's time. */
  static @Nullable Issue of(ValidationMessage message, String type) {
    String id = String.valueOf(message.getMessageId()).toLowerCase(Locale.ROOT);
    String text = String.valueOf(message.getMessage());
    String location =
        message.getLocation() == null || !message.getLocation().startsWith(type)
            ? type
            : COMMENT.matcher(message.getLocation()).replaceAll("");
    Severity severity = message.isError() ? Severity.ERROR : Severity.WARNING;
    Site at = new Site(severity, location);
    if (id.startsWith("extension_ext_unknown")) {
      return text.contains(Fhir.BASE) && Profiles.claim(type) != null
          ? at.warning(
              "unknown-extension",
              "The profile package does not define this extension. Check its spelling, or define it in a --mappings folder.",
              cut(text))
          : null;
    }
    if (message.getLevel() == ValidationMessage.IssueSeverity.INFORMATION
        || id.startsWith("validation_val_profile_unknown")
        || (severity == Severity.WARNING && OFFLINE.matcher(text).find())
        || (severity == Severity.WARNING && LOOSE_BINDING.matcher(text).find())
        || (id.equals("extension_ext_version_invalid") && isOfAnotherRelease(text))) {
      return null;
    }
    if (text.contains(OfflineTerminology.MALFORMED) && location.endsWith("ofType(string)")) {
      // The validator checks a result in words against the binding that is meant for coded results.
      return null;
    }
    if (location.endsWith(".language") && UNCOMMON_LANGUAGE.matcher(text).find()) {
      // R4 only prefers its short list of languages, and allows any tag such as fr-LU.
      return null;
    }
    if (isTimeOut(message)) {
      return at.warning(
          "not-checked",
          "The machine was too busy to check the form of this value. Validate again.",
          "");
    }
    Matcher constraint = CONSTRAINT.matcher(text);
    if (constraint.find()) {
      return at.issue(
          "profile-rule", "This rule is not met: " + constraint.group(2), constraint.group(1));
    }
    Matcher count = COUNT.matcher(text);
    if ((id.contains("_minimum") || id.contains("_maximum")) && count.matches()) {
      String element = location + count.group(2).substring(count.group(2).lastIndexOf('.'));
      return id.contains("_minimum")
          ? new Issue(
              severity,
              "missing-required",
              element,
              "This element is required. Add it, or mark it as unknown with data-absent-reason.",
              count.group(3))
          : new Issue(
              severity,
              "element-not-allowed",
              element,
              "The profile does not allow this element, or not so many of it. Remove it.",
              count.group(3));
    }
    if (id.startsWith("terminology")
        || message.getSource() == ValidationMessage.Source.TerminologyEngine) {
      return at.issue(
          "invalid-code",
          severity == Severity.ERROR
              ? "This code is not one that the element allows. Correct it."
              : "This code is not one that the profile expects. Check it.",
          cut(text));
    }
    String detail =
        PERSONAL.matcher(location).find()
                && !id.startsWith("unrecognised")
                && !id.startsWith("undefined")
                && !id.startsWith("extension")
                && !id.startsWith("reference_ref_badtarget")
            ? ""
            : cut(text);
    if (id.startsWith("reference")) {
      return at.issue(
          "invalid-reference",
          "This reference is malformed, or names a kind of resource that the profile does not allow here.",
          detail);
    }
    if (ANSWER_RANGE.matcher(id).matches()) {
      // REDCap's limits only warn, and it stores what lies beyond them.
      return at.warning(
          "answer-out-of-range",
          "The answer lies outside the range that its question expects. Check it.",
          detail);
    }
    if (id.startsWith("questionnaire")) {
      return at.issue(
          "invalid-answer", "The response does not agree with its questionnaire.", detail);
    }
    return id.startsWith("type_specific")
        ? at.issue(
            "invalid-value",
            "This value does not have the form that its FHIR type requires.",
            detail)
        : at.issue(
            "invalid-structure", "This is not built as FHIR R4 and the profile require.", detail);
  }

  /** Whether a pattern ran out of time. */
  static boolean isTimeOut(ValidationMessage message) {
    return String.valueOf(message.getMessage()).contains("Exception evaluating regex");
  }

  /** A protocol carries elements of R5 and R6 as extensions, whose definitions are not at hand. */
  private static boolean isOfAnotherRelease(String text) {
    return text.contains("http://hl7.org/fhir/5.0/StructureDefinition/extension-")
        || text.contains("http://hl7.org/fhir/6.0/StructureDefinition/extension-");
  }

  static Issue ofVersion(String path, String canonical, boolean retired) {
    return retired
        ? new Issue(
            Severity.WARNING,
            "retired-profile",
            path + ".meta.profile",
            "This version of the profile is retired. The resource was checked against it; converting it brings it to the current one.",
            canonical)
        : new Issue(
            Severity.ERROR,
            "unknown-profile",
            path + ".meta.profile",
            "This version of the profile is not known, so the current one was used. Put its file in the profiles folder of a --mappings folder.",
            canonical);
  }

  static Issue unreadable(String type) {
    return new Issue(
        Severity.ERROR,
        "invalid-structure",
        type,
        "This is too malformed to be checked as a FHIR R4 resource.",
        "");
  }

  private static String cut(String text) {
    return text.length() <= LONGEST ? text : text.substring(0, LONGEST) + "…";
  }
}

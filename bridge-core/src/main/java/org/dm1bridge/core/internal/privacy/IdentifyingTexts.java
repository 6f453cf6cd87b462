package org.dm1bridge.core.internal.privacy;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.internal.hub.Elements;
import org.dm1bridge.core.internal.hub.Fhir;
import org.dm1bridge.core.internal.hub.Secrets;
import org.dm1bridge.core.internal.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.FamilyMemberHistory;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Learns the texts that identify a subject or a relative, before their elements are taken out. */
public final class IdentifyingTexts {
  private static final Pattern BETWEEN_NAMES = Pattern.compile("[^\\p{L}\\p{M}\\p{N}']+");
  private static final Pattern NOT_DIGITS = Pattern.compile("\\D");
  private static final int SHORTEST_BARE_NUMBER = 7;

  /** What stands in a name's place, or within one, and names nobody. */
  private static final Set<String> NO_NAME =
      Set.of(
          "unknown",
          "anonymous",
          "none",
          "n/a",
          "masked",
          "redacted",
          "patient",
          "subject",
          "participant",
          "test",
          "study",
          "baby",
          "boy",
          "girl",
          "mother",
          "father",
          "sister",
          "brother",
          "mrs",
          "miss",
          "prof",
          "the",
          "and",
          "not",
          "van",
          "von",
          "der",
          "den",
          "del",
          "los");

  private static final Pattern CONTACT =
      Pattern.compile(
          "[\\w.+-]@[\\w-]++\\.[A-Za-z]|(?<![\\w.-])(?:\\d{3}-\\d\\d-\\d{4}|\\(?\\d{3}\\)?[ .-]?\\d{3}[.-]\\d{4}|\\+\\d(?:[ /-]?\\d){8,14}|0\\d{2,4}[ /-]\\d{6,8})(?![\\w-])");

  /** No number that {@link #CONTACT} finds is shorter, and counting is quicker than searching. */
  private static final int FEWEST_CONTACT_DIGITS = 9;

  private IdentifyingTexts() {}

  /** Adds a name whole, and word by word. */
  public static void addName(Secrets secrets, @Nullable String name) {
    if (name != null) {
      add(secrets, name);
      BETWEEN_NAMES
          .splitAsStream(name)
          .filter(word -> !word.chars().allMatch(Character::isDigit))
          .forEach(word -> add(secrets, word));
    }
  }

  private static void add(Secrets secrets, @Nullable String text) {
    if (text != null && !NO_NAME.contains(text.strip().toLowerCase(Locale.ROOT))) {
      secrets.add(text);
    }
  }

  /**
   * Whether a text holds what looks like an e-mail address, a phone number or a US social security
   * number.
   */
  static boolean looksLikeContact(String text) {
    int digits = 0;
    for (int i = 0; i < text.length(); i++) {
      digits += text.charAt(i) >= '0' && text.charAt(i) <= '9' ? 1 : 0;
    }
    return (digits >= FEWEST_CONTACT_DIGITS || text.indexOf('@') >= 0)
        && CONTACT.matcher(text).find();
  }

  /** Learns from a Patient, a RelatedPerson or a FamilyMemberHistory. */
  static void learn(Resource person, SubjectRecord record) {
    Secrets secrets = record.secrets();
    if (person instanceof FamilyMemberHistory relative) {
      addName(secrets, relative.getName());
    }
    Set<String> own = new HashSet<>();
    own.add(record.pseudonym());
    own.add(Fhir.text(record.patient(), Fhir.RECORD_ID));
    Elements.walk(
        person,
        element -> {
          if (element instanceof HumanName name) {
            Stream.concat(
                    Stream.of(name.getText(), name.getFamily()),
                    name.getGiven().stream().map(StringType::getValue))
                .filter(text -> !own.contains(text))
                .forEach(text -> addName(secrets, text));
          } else if (element instanceof Address address) {
            Stream.concat(
                    Stream.of(address.getText(), address.getCity(), address.getPostalCode()),
                    address.getLine().stream().map(StringType::getValue))
                .forEach(text -> add(secrets, text));
          } else if (element instanceof ContactPoint contact) {
            addNumber(secrets, contact.getValue());
          } else if (element instanceof Identifier identifier
              && !Fhir.PSEUDONYM.equals(identifier.getSystem())
              && !own.contains(identifier.getValue())) {
            addNumber(secrets, identifier.getValue());
          } else if (element instanceof Extension extension
              && String.valueOf(extension.getUrl()).endsWith("mothersMaidenName")
              && extension.hasValue()) {
            addName(secrets, extension.getValue().primitiveValue());
          }
        });
  }

  private static void addNumber(Secrets secrets, @Nullable String number) {
    add(secrets, number);
    String digits = number == null ? "" : NOT_DIGITS.matcher(number).replaceAll("");
    if (digits.length() >= SHORTEST_BARE_NUMBER) {
      secrets.add(digits);
    }
  }
}

package org.dm1bridge.core.internal.identifier;

/** The part that a word plays in a label. docs/identifiers.md explains each. */
public enum WordRole {
  PERSON_NAME,
  NAME,
  NAME_OR_COUNT,
  PERSON,
  OWN,
  THING,
  DOSING,
  SETTING,
  PERSONAL_DETAILS,
  ADDRESS,
  TOWN,
  LOCALITY,
  POSTCODE,
  MAYBE_POSTCODE,
  COORDINATES,
  PHONE,
  MAYBE_PHONE,
  PHONE_NUMBER,
  EMAIL,
  NATIONAL_NUMBER,
  HOSPITAL_NUMBER,
  MAYBE_NUMBER,
  REGISTER,
  EPISODE,
  NUMBER,
  BIRTH_DATE,
  BIRTH,
  BORN,
  DATE,
  DAY,
  DAYS,
  MONTH,
  YEAR,
  SINCE,
  AGE,
  AGE_IN_DAYS,
  OTHER_AGE,
  LINK,
  POSSESSIVE,
  STOP,
  FILLER,
  QUALIFIER,
  PLAIN,
  ABBREVIATION,
  ANSWER,
  TITLE;

  /** The set that holds these roles, as bits. */
  @SuppressWarnings("EnumOrdinal") // The bits are never stored.
  static long setOf(WordRole... roles) {
    long set = 0;
    for (WordRole role : roles) {
      set |= 1L << role.ordinal();
    }
    return set;
  }
}

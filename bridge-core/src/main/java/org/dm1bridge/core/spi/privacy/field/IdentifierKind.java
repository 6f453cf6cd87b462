package org.dm1bridge.core.spi.privacy.field;

/** What an identifying field holds. */
public enum IdentifierKind {
  NAME("a name"),
  ADDRESS("an address"),
  POSTCODE("a postcode"),
  LOCATION("a location"),
  PHONE("a phone number"),
  EMAIL("an e-mail address"),
  NUMBER("a national, insurance or hospital number"),
  BIRTH_DATE("a birth date"),
  DAY_OF_BIRTH("a day of birth"),
  CALCULATED("a calculation on an identifier"),
  AGE_IN_DAYS("an age in hours, days or weeks"),

  /** An age in years or months, which may leave as a whole number. */
  AGE("an age");

  private final String description;

  IdentifierKind(String description) {
    this.description = description;
  }

  /** The kind in a few words, for a report. */
  public String description() {
    return description;
  }

  public boolean isAge() {
    return this == AGE || this == AGE_IN_DAYS;
  }

  /** Whether the same text, found elsewhere in the record, would identify the person there. */
  public boolean isSecret() {
    return !isAge() && this != CALCULATED && this != DAY_OF_BIRTH && this != BIRTH_DATE;
  }
}

package org.dm1bridge.core.spi.finding;

import java.util.Locale;

/** Where a finding is mended. A link to such a page has an anchor, which is "" for its top. */
public enum RemedyPage {
  /** The study's settings. The anchor is a key of study.yaml, such as {@code country}. */
  STUDY("Open the study's settings", "Study"),
  /** The field map. The anchor is a field's name. */
  MAP("Open the field map", "Map"),
  /** Identifiers, free text and consent fields. The anchor is a field's name. */
  PRIVACY("Open the privacy settings", "Privacy"),
  /** The tables of coded terms and labels. The anchor is a key, such as {@code meddra}. */
  CODING("Open the coding tables", "Coding"),
  /** Wherever a data dictionary, or another file that describes the project, is added. */
  DICTIONARY("Add the project's files", "Dictionary"),
  /** The conversion's options. The anchor is a flag without its dashes: {@code date-order}. */
  OPTIONS("Convert again with other options", "Options");

  private final String invitation;
  private final String title;

  RemedyPage(String invitation, String title) {
    this.invitation = invitation;
    this.title = title;
  }

  /** The name in tables and reports. */
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The words of a link that follows a piece of advice. */
  public String invitation() {
    return invitation;
  }

  /** The word of a link in a table's row. */
  public String title() {
    return title;
  }
}

package org.dm1bridge.app.service.setup.coding;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dm1bridge.app.service.web.Refusal;

/** The tables that a coordinator fills in. Each starts with the columns that say what is coded. */
public enum CodingKind {
  MEDDRA(
      "meddra",
      "MedDRA",
      "decod",
      "term system code",
      "decod ptcd llt lltcd hlt hltcd hlgt hlgtcd soc soccd"),
  WHODRUG("whodrug", "WHODrug", "decod", "term system code", "decod clas clascd"),
  LABELS("terminology", "Labels", "label", "system code", "label");

  private final String studyKey;
  private final String title;
  private final String answer;
  private final String keys;
  private final String answers;

  CodingKind(String studyKey, String title, String answer, String keys, String answers) {
    this.studyKey = studyKey;
    this.title = title;
    this.answer = answer;
    this.keys = keys;
    this.answers = answers;
  }

  static CodingKind of(String code) {
    return Stream.of(values())
        .filter(kind -> kind.code().equals(code))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.notFound("There is no such table. There are meddra, whodrug and labels."));
  }

  /** Its name in an address. */
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String title() {
    return title;
  }

  /** The study file's key for these tables, by which a report links to their part of the page. */
  public String studyKey() {
    return studyKey;
  }

  /** The project's file that uploads are added to. */
  String file() {
    return "coded-" + code() + ".csv";
  }

  /** The one column that a row needs to count as filled in. */
  String answer() {
    return answer;
  }

  List<String> keys() {
    return List.of(keys.split(" ", -1));
  }

  List<String> answers() {
    return List.of(answers.split(" ", -1));
  }

  List<String> columns() {
    return Stream.concat(keys().stream(), answers().stream()).toList();
  }
}

package org.dm1bridge.app.service.setup;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.app.service.project.Project;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;

/**
 * One page of a project's setup, as the overview shows it.
 *
 * @param page the end of its address
 * @param detail what it still lacks, or else what it holds
 */
public record SetupStep(String page, String title, State state, String detail) {
  /** How far a step is. */
  public enum State {
    DONE("done", "done"),
    OPEN("to do", "attention"),
    OPTIONAL("optional", "");

    public final String word;
    public final String badge;

    State(String word, String badge) {
      this.word = word;
      this.badge = badge;
    }
  }

  static SetupStep ofStudy(Study study) {
    List<String> lacking = new ArrayList<>();
    if (study.id() == null) {
      lacking.add("id");
    }
    if (study.site() == null) {
      lacking.add("site");
    }
    if (study.country() == null) {
      lacking.add("country");
    }
    return lacking.isEmpty()
        ? new SetupStep(
            "study",
            "Study",
            State.DONE,
            "%s, at site %s in %s.".formatted(study.id(), study.site(), study.country()))
        : new SetupStep(
            "study", "Study", State.OPEN, "Still without: " + String.join(", ", lacking) + ".");
  }

  static SetupStep ofMap(FieldMap map, boolean hasDictionary) {
    if (!hasDictionary) {
      return new SetupStep(
          "map", "Map", State.OPTIONAL, "Only a REDCap dictionary of your own needs a map.");
    }
    long suggested =
        map.rows().stream()
            .filter(row -> !row.targets().isEmpty())
            .filter(row -> Proposals.awaitsCheck(row.basis().toString(), row.note()))
            .count();
    long mapped = map.rows().stream().filter(row -> !row.targets().isEmpty()).count();
    return new SetupStep(
        "map",
        "Map",
        suggested > 0 ? State.OPEN : State.DONE,
        "%s with a target. %s"
            .formatted(
                Plural.counted(mapped, "field"),
                suggested > 0
                    ? Plural.counted(suggested, "proposal") + " still to check."
                    : "No proposal is left to check."));
  }

  static SetupStep ofPrivacy(Project project, List<String> unseenFields) {
    if (project.privacyVersion() == 0) {
      return new SetupStep(
          "privacy", "Privacy", State.OPEN, "See what is withheld, and save that page.");
    }
    return unseenFields.isEmpty()
        ? new SetupStep(
            "privacy", "Privacy", State.DONE, "Seen at version " + project.privacyVersion() + ".")
        : new SetupStep(
            "privacy",
            "Privacy",
            State.OPEN,
            "New fields to look at: " + Names.someOf(unseenFields, 3) + ".");
  }

  static SetupStep ofCoding(int tables) {
    return tables == 0
        ? new SetupStep(
            "coding", "Coding", State.OPTIONAL, "No terms are coded in MedDRA or WHODrug yet.")
        : new SetupStep(
            "coding", "Coding", State.DONE, Plural.counted(tables, "table") + " in use.");
  }
}

package org.dm1bridge.app.service.setup.privacy;

import static org.dm1bridge.app.service.setup.privacy.PrivacyChanges.CONSENT;
import static org.dm1bridge.app.service.setup.privacy.PrivacyChanges.PURPOSE;
import static org.dm1bridge.app.service.setup.privacy.PrivacyChanges.PURPOSES;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.ConsentEntry;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.Ground;

/** Changes what consent fields are consent to, and checks that the engine then agrees. */
final class PurposeEdit {
  private final PrivacyChanges changes;
  private final PrivacyFiles files;
  private final Map<String, String> mistakes;
  private final Map<String, String> made = new TreeMap<>();

  PurposeEdit(PrivacyChanges changes, PrivacyFiles files, Map<String, String> mistakes) {
    this.changes = changes;
    this.files = files;
    this.mistakes = mistakes;
  }

  /** Whether one choice can say what a field is consent to. */
  static boolean isChoosable(ConsentEntry field) {
    return field.role().equals("consent") && field.purposes().size() == 1 && !field.severalBoxes();
  }

  /** Makes the choices beside the listed fields, once their switches have been moved. */
  void apply(PrivacySurvey before) {
    for (ConsentEntry field : before.consent()) {
      String name = field.name();
      String chosen = changes.purposes().get(name);
      boolean on = changes.switches().getOrDefault(CONSENT + name, field.counts());
      if (!isChoosable(field) || (chosen == null && !(on && field.ground() == Ground.DOUBTFUL))) {
        continue;
      }
      if (chosen == null || !PURPOSES.contains(chosen)) {
        mistakes.put(PURPOSE + name, "Choose what " + name + " is consent to.");
      } else if (!on) {
        mistakes.put(PURPOSE + name, "Switch " + name + " on as well, or it does not count.");
      } else if (field.ground() == Ground.DOUBTFUL && chosen.equals(Purpose.CORE.code())) {
        // Its switch has declared it as consent to the study.
        made.put(name, chosen);
      } else {
        set(name, chosen);
      }
    }
  }

  void set(String name, String purpose) {
    files.consentTo(name, Purpose.of(purpose));
    made.put(name, purpose);
  }

  void check(PrivacySurvey after) {
    Map<String, String> wanted = new TreeMap<>(changes.purposes());
    wanted.putAll(made);
    wanted.forEach(
        (name, purpose) -> {
          if (after.consent().stream()
              .noneMatch(
                  field ->
                      field.name().equals(name)
                          && field.counts()
                          && isChoosable(field)
                          && field.purposes().equals(List.of(purpose)))) {
            mistakes.putIfAbsent(
                name.equals(changes.added()) ? "added" : PURPOSE + name,
                "One purpose cannot settle "
                    + name
                    + ". Say what each of its answers means on the Map page.");
          }
        });
  }
}

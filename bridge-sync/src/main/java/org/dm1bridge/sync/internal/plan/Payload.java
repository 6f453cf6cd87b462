package org.dm1bridge.sync.internal.plan;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.sync.internal.state.SubjectState;

/**
 * What the source says that the target should hold of one subject.
 *
 * @param key the subject's, at the source
 * @param filtered whether consent, privacy or a rejection took something away that the source has
 */
public record Payload(String key, String pseudonym, Mode mode, Content content, boolean filtered) {

  /** Says that a delivered subject has left the source or, if filtered, the cohort. */
  public static Payload gone(SubjectState state, boolean filtered) {
    Content nothing = new Content(state.targetKey(), "", Map.of(), Map.of(), List.of());
    return new Payload(state.key(), state.pseudonym(), Mode.GONE, nothing, filtered);
  }

  /** Whether this is the data that belongs to no subject. */
  @JsonIgnore
  public boolean isStudy() {
    return key.equals(SubjectState.STUDY);
  }

  /** How far the content stands for all that the target should hold. */
  public enum Mode {
    /** It is all. */
    DATA,
    /** It is the consent of a subject who is now withheld. The rest stays as it is. */
    CONSENT,
    /** It is the consent of a subject who withdrew. The rest must go. */
    ERASE,
    /** The subject is no longer in the source or the cohort. */
    GONE
  }

  /**
   * A subject in the target's terms.
   *
   * @param targetKey the keyed hash of the subject's id at the target
   * @param id that id, or "" where only the hash is known
   * @param items resources or forms, each with its elements or cells
   * @param inexact by item, the parts that the source has only in part or in a form that the target
   *     cannot take. They may fill a blank, and never replace or clear a value.
   * @param foreign see {@link SubjectState#foreign()}
   */
  public record Content(
      String targetKey,
      String id,
      Map<String, Map<String, String>> items,
      Map<String, Set<String>> inexact,
      List<String> foreign) {

    public boolean isInexact(String item, String part) {
      return inexact.getOrDefault(item, Set.of()).contains(part);
    }
  }
}

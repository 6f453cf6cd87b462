package org.dm1bridge.app.service.setup;

import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.web.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * What a replacement of a project's files lets out that was kept back before.
 *
 * @param sentences one for each kind of release. They name fields, and quote no patient's data.
 */
public record Releases(List<String> sentences) {
  static final Releases NONE = new Releases(List.of());

  public boolean isEmpty() {
    return sentences.isEmpty();
  }

  /** What a form sends back, so that its answer holds only for the releases that it showed. */
  public String checksum() {
    return DigestUtils.sha256Hex(String.join("\n", sentences));
  }

  /** Whether there is nothing to ask, or a form has agreed to exactly these. */
  boolean areAgreedBy(@Nullable String answer) {
    return isEmpty() || checksum().equals(answer);
  }

  /** Refuses a script's change that releases something without {@code confirm=true}. */
  void require(boolean confirmed) {
    if (!confirmed && !isEmpty()) {
      throw unconfirmed(sentences);
    }
  }

  static Refusal unconfirmed(List<String> warnings) {
    return new Refusal(
        HttpStatus.CONFLICT,
        "project-mismatch",
        String.join(" ", warnings) + " If that is right, send it with confirm=true.");
  }

  /** A line of the history, with the releases after it. */
  String after(String change) {
    return isEmpty()
        ? change
        : StringUtils.stripEnd(change, ".") + ". " + String.join(" ", sentences);
  }
}

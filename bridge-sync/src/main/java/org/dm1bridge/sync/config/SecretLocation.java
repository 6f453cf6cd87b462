package org.dm1bridge.sync.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.jspecify.annotations.Nullable;

/**
 * Where a secret is kept. It is read when it is needed, so a changed one takes effect on the next
 * run.
 */
public record SecretLocation(@Nullable String variable, @Nullable Path file) {

  /** The secret, without the white space around it. */
  public String read(Map<String, String> environment) {
    String where = file != null ? "The file " + file : "The environment variable " + variable;
    String text;
    try {
      text =
          file != null
              ? Files.readString(file).replace("\uFEFF", "")
              : environment.getOrDefault(variable, "");
    } catch (IOException e) {
      throw new BridgeException(
          "invalid-setting", where + " should hold a secret, but cannot be read.", e);
    }
    if (text.isBlank() || text.strip().chars().anyMatch(Character::isISOControl)) {
      String fault = text.isBlank() ? "is empty or not set." : "holds more.";
      throw new BridgeException(
          "invalid-setting", where + " should hold a secret on one line, but " + fault);
    }
    return text.strip();
  }
}

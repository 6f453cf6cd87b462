package org.dm1bridge.sync.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.study.YamlNode;
import org.jspecify.annotations.Nullable;

/**
 * Where a secret is kept. It is read when it is needed, so a changed one takes effect on the next
 * run.
 */
public record SecretLocation(@Nullable String variable, @Nullable Path file) {
  /** The secret that the keys {@code nameEnv} or {@code nameFile} point to, or null. */
  public static @Nullable SecretLocation of(YamlNode node, String name, Path folder) {
    String variable = node.get(name + "Env").text();
    String file = node.get(name + "File").text();
    if (variable != null && file != null) {
      throw node.mistake("give " + name + "Env or " + name + "File, not both.");
    }
    if (variable != null
        && (!variable.matches("[A-Za-z_]\\w*") || variable.matches("\\p{XDigit}{32,}"))) {
      throw node.get(name + "Env")
          .mistake(name + "Env takes the name of an environment variable, not the secret itself.");
    }
    return variable == null && file == null
        ? null
        : new SecretLocation(variable, file == null ? null : folder.resolve(file));
  }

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
      throw new BridgeException(where + " should hold a secret, but cannot be read.", e);
    }
    if (text.isBlank() || text.strip().chars().anyMatch(Character::isISOControl)) {
      throw new BridgeException(
          where
              + " should hold a secret on one line, but "
              + (text.isBlank() ? "is empty or not set." : "holds more."));
    }
    return text.strip();
  }
}

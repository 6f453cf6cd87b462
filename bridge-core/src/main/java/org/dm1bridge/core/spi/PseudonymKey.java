package org.dm1bridge.core.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;

/**
 * Turns an identifier into a pseudonym that only the key's holder can recompute. The key is
 * BRIDGE_PSEUDONYM_KEY, or else one that is made on first use and kept in BRIDGE_HOME.
 */
public final class PseudonymKey {
  private static final int KEY_BYTES = 32;
  private static final int PSEUDONYM_BYTES = 10;

  private final Map<String, String> environment;
  private final Supplier<HashFunction> hmac = Suppliers.memoize(this::load);

  public PseudonymKey(Map<String, String> environment) {
    this.environment = environment;
  }

  /** The folder for keys and state: BRIDGE_HOME, or else .dm1-bridge in the user's home. */
  public static Path home(Map<String, String> environment) {
    String home = environment.getOrDefault("BRIDGE_HOME", "");
    return home.isBlank() ? Path.of(System.getProperty("user.home"), ".dm1-bridge") : Path.of(home);
  }

  /** Twenty hexadecimal digits that stand for the identifier. */
  public String hash(String identifier) {
    byte[] hash = hmac.get().hashBytes(identifier.getBytes(UTF_8)).asBytes();
    return HexFormat.of().withUpperCase().formatHex(hash, 0, PSEUDONYM_BYTES);
  }

  private HashFunction load() {
    String given = environment.getOrDefault("BRIDGE_PSEUDONYM_KEY", "").strip();
    String key = given.isEmpty() ? stored(home(environment).resolve("pseudonym.key")) : given;
    return Hashing.hmacSha256(key.getBytes(UTF_8));
  }

  private static String stored(Path file) {
    try {
      if (!Files.exists(file)) {
        create(file);
      }
      String text = Files.readString(file).strip();
      if (text.isEmpty()) {
        throw new BridgeException(
            "pseudonym-key-unusable",
            file
                + " is empty. Restore it from a backup: with a new key, every subject gets a new pseudonym.");
      }
      return text;
    } catch (IOException e) {
      throw new BridgeException(
          "pseudonym-key-unusable",
          "The pseudonym key cannot be kept in "
              + file
              + ". Set BRIDGE_HOME to a folder that you may write to, or set BRIDGE_PSEUDONYM_KEY.",
          e);
    }
  }

  private static void create(Path file) throws IOException {
    byte[] random = new byte[KEY_BYTES];
    new SecureRandom().nextBytes(random);
    // A temporary file is private to its owner. Linking it fails if another process was first.
    Path draft =
        Files.createTempFile(
            Files.createDirectories(Objects.requireNonNull(file.getParent())), "key", ".tmp");
    try {
      Files.writeString(draft, HexFormat.of().formatHex(random) + "\n");
      try {
        Files.createLink(file, draft);
      } catch (FileSystemException | UnsupportedOperationException takenOrNoLinks) {
        if (!Files.exists(file)) {
          Files.move(draft, file);
        }
      }
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}

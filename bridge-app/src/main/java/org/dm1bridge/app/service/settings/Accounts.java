package org.dm1bridge.app.service.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.dm1bridge.core.spi.study.YamlNode;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;

/**
 * Who may use the service. The names of keys, of the link's holder and of OIDC users have a prefix
 * with a colon, which a configured user's cannot, so that no two ever own the same result.
 *
 * @param linkToken the secret of the sign-in link, made anew at each start, or null if there are
 *     users or OIDC
 */
public record Accounts(
    @Nullable String linkToken, List<Member> users, List<Key> keys, @Nullable Oidc oidc) {
  private static final int TOKEN_BYTES = 24;
  private static final int STRONG_KEY = 20;
  private static final int BCRYPT_BYTES = 72;

  /** A user of the job file, with the bcrypt hash of a password. */
  public record Member(String name, String passwordHash, List<Role> roles) {}

  /** An API key, of which only the SHA-256 digest is kept. */
  public record Key(String name, String digest, boolean weak, List<Role> roles) {
    static Key of(String name, String secret, List<Role> roles) {
      return new Key(
          "key:" + name, DigestUtils.sha256Hex(secret), secret.length() < STRONG_KEY, roles);
    }

    public boolean matches(String secret) {
      return same(digest, DigestUtils.sha256Hex(secret));
    }
  }

  /**
   * An OpenID Connect provider.
   *
   * @param groups the values of the roles claim that grant each role
   */
  public record Oidc(
      String issuer,
      String clientId,
      String clientSecret,
      String nameClaim,
      String rolesClaim,
      Map<Role, List<String>> groups) {}

  static Accounts read(YamlNode service, Map<String, String> environment) {
    Set<String> names = new HashSet<>();
    List<Member> users =
        service.get("users").items().stream()
            .map(user -> user.allowing(List.of("name", "passwordHash", "passwordEnv", "roles")))
            .map(
                user ->
                    new Member(name(user, names), passwordHash(user, environment), Role.read(user)))
            .toList();
    List<Key> keys = new ArrayList<>();
    Set<String> keyNames = new HashSet<>(Set.of("default"));
    for (YamlNode key : service.get("apiKeys").items()) {
      key.allowing(List.of("name", "keyEnv", "roles"));
      keys.add(
          Key.of(name(key, keyNames), secret(key, "keyEnv", environment).strip(), Role.read(key)));
    }
    String defaultKey = environment.getOrDefault("BRIDGE_API_KEY", "").strip();
    if (!defaultKey.isEmpty()) {
      keys.add(Key.of("default", defaultKey, List.of(Role.ADMIN)));
    }
    Oidc oidc = service.get("oidc").isPresent() ? oidc(service.get("oidc"), environment) : null;
    return new Accounts(
        users.isEmpty() && oidc == null ? newToken() : null, users, List.copyOf(keys), oidc);
  }

  /** Whether this is the sign-in link's secret. */
  public boolean isLinkToken(String token) {
    return linkToken != null && same(linkToken, token);
  }

  private static boolean same(String secret, String offered) {
    return MessageDigest.isEqual(offered.getBytes(UTF_8), secret.getBytes(UTF_8));
  }

  private static String newToken() {
    byte[] token = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(token);
    return HexFormat.of().formatHex(token);
  }

  private static Oidc oidc(YamlNode oidc, Map<String, String> environment) {
    oidc.allowing(
        List.of("issuer", "clientId", "clientSecretEnv", "nameClaim", "rolesClaim", "roles"));
    String issuer = required(oidc, "issuer");
    if (!issuer.matches("https://.+|http://(localhost|127\\.0\\.0\\.1)([:/].*)?")) {
      throw oidc.get("issuer").mistake("the issuer must be an https address.");
    }
    YamlNode roles = oidc.get("roles").allowing(Role.codes());
    Map<Role, List<String>> groups = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      groups.put(role, roles.isPresent() ? roles.get(role.code()).texts() : List.of(role.code()));
    }
    return new Oidc(
        issuer,
        required(oidc, "clientId"),
        secret(oidc, "clientSecretEnv", environment),
        Objects.requireNonNullElse(oidc.get("nameClaim").text(), "sub"),
        Objects.requireNonNullElse(oidc.get("rolesClaim").text(), "roles"),
        groups);
  }

  private static String name(YamlNode account, Set<String> taken) {
    String name = required(account, "name");
    if (!name.matches("[\\p{L}\\p{N}._@-]{1,64}")) {
      throw account.mistake("a name may have up to 64 letters, digits and the signs . _ @ -.");
    }
    if (!taken.add(name.toLowerCase(Locale.ROOT))) {
      throw account.mistake("the name \"" + name + "\" is taken. Give each its own.");
    }
    return name;
  }

  private static String passwordHash(YamlNode user, Map<String, String> environment) {
    String hash = user.get("passwordHash").text();
    if ((hash != null) == user.get("passwordEnv").isPresent()) {
      throw user.mistake("a user needs either passwordHash or passwordEnv.");
    }
    if (hash == null) {
      String password = secret(user, "passwordEnv", environment);
      if (password.getBytes(UTF_8).length > BCRYPT_BYTES) {
        throw user.mistake("a password may have at most " + BCRYPT_BYTES + " bytes.");
      }
      return new BCryptPasswordEncoder().encode(password);
    }
    if (!hash.matches("\\$2[aby]\\$\\d\\d\\$[./0-9A-Za-z]{53}")) {
      throw user.get("passwordHash")
          .mistake(
              "passwordHash must be a bcrypt hash, as \"htpasswd -nB name\" prints after the colon.");
    }
    return hash;
  }

  private static String secret(YamlNode owner, String key, Map<String, String> environment) {
    String secret = environment.getOrDefault(required(owner, key), "");
    if (secret.isBlank()) {
      // The value is not quoted, in case someone wrote the secret itself there.
      throw owner.get(key).mistake("the environment variable that " + key + " names is not set.");
    }
    return secret;
  }

  private static String required(YamlNode owner, String key) {
    String text = owner.get(key).text();
    if (text == null) {
      throw owner.mistake("this entry needs " + key + ".");
    }
    return text;
  }
}

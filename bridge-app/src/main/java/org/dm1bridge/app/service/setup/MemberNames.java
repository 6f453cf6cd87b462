package org.dm1bridge.app.service.setup;

import java.util.stream.Stream;
import org.dm1bridge.app.service.settings.Accounts;
import org.dm1bridge.core.BridgeException;

/** The names that a project can be shared with. */
final class MemberNames {
  private static final String OF_PROVIDER = "oidc:";
  private static final int LONGEST = 200;

  private MemberNames() {}

  /** The name as the audit trail spells it. A provider's users are not known until they sign in. */
  static String of(String typed, Accounts accounts) {
    String name = typed.strip();
    if (accounts.oidc() != null
        && name.startsWith(OF_PROVIDER)
        && name.length() > OF_PROVIDER.length()
        && name.length() <= LONGEST
        && name.chars().noneMatch(Character::isISOControl)) {
      return name;
    }
    return Stream.of(
            accounts.users().stream().map(Accounts.Member::name),
            accounts.keys().stream().map(Accounts.Key::name),
            Stream.of("link:owner").filter(link -> accounts.linkToken() != null))
        .flatMap(names -> names)
        .filter(name::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                new BridgeException(
                    "bad-request",
                    "The service has no user of this name. Ask them for the name beside their Sign out button."));
  }
}

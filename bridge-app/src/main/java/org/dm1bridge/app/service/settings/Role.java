package org.dm1bridge.app.service.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dm1bridge.core.spi.study.YamlNode;

/** What a user may do. Every role may convert its own uploads and search the mappings. */
public enum Role {
  /** Also runs sync jobs, and submits FHIR bundles. */
  COORDINATOR,
  /** Also exports a subject from the FHIR source. */
  STATISTICIAN,
  /** Does all of that, and reads the audit trail and the metrics. */
  ADMIN;

  /** The spelling in the job file. */
  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  static List<String> codes() {
    return Arrays.stream(values()).map(Role::code).toList();
  }

  /** The {@code roles} of a user or key. */
  static List<Role> read(YamlNode account) {
    List<Role> roles =
        account.get("roles").items().stream()
            .map(item -> item.oneOf(codes().toArray(String[]::new)))
            .filter(Objects::nonNull)
            .map(code -> valueOf(code.toUpperCase(Locale.ROOT)))
            .toList();
    if (roles.isEmpty()) {
      throw account.mistake(
          "this entry needs roles: one or more of " + String.join(", ", codes()) + ".");
    }
    return roles;
  }
}

package org.dm1bridge.core;

import java.util.List;
import java.util.Locale;
import org.dm1bridge.core.spi.text.Names;

/** What the data is handed on for. The consent gate lets through only who agreed to it. */
public enum Purpose {
  CORE,
  OPTIONAL,
  SECONDARY_RESEARCH,
  EHDS,
  EXTERNAL_REGISTRIES;

  /**
   * The spelling on the command line and in Consent resources, such as {@code secondary-research}.
   */
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The purpose with this code.
   *
   * @throws BridgeException if there is none
   */
  public static Purpose of(String code) {
    return Names.choose("purpose", code, List.of(values()), Purpose::code);
  }
}

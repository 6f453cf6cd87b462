package org.dm1bridge.redcap.internal.hub;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;

/** What the judges have found about a project's fields, by name. Only they change it. */
final class FieldVerdicts {
  static final String BY_MAP = "the field map lists it";

  final Map<String, String> withheld = new LinkedHashMap<>();
  final Map<String, IdentifierKind> kinds = new HashMap<>();
  final Set<String> birthDates = new HashSet<>();
  final Set<String> ages = new HashSet<>();

  /** The ages whose values have decimals. */
  final Set<String> exactAges = new HashSet<>();

  /** The fields that other values might have cleared or condemned. */
  final Set<String> valueDependent = new HashSet<>();

  /** The labels of the fields that leave, and whose cells are looked at one by one. */
  final Map<String, String> checkedByCell = new HashMap<>();

  /** The fields that are withheld with no word of what they hold. */
  final Set<String> unexplained = new HashSet<>();

  /** The fields that the dictionary flags, and whose wording is no identifier's. */
  final Set<String> onlyFlagged = new HashSet<>();

  /** The ages in hours, days or weeks that leave as whole years, by the field map's unit. */
  final Set<String> fineAges = new HashSet<>();
}

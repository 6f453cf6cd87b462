package org.dm1bridge.core.internal.fhir.normalise;

import static org.apache.commons.lang3.StringUtils.isBlank;
import static org.apache.commons.lang3.StringUtils.isNotBlank;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Enumeration;
import org.hl7.fhir.r4.model.Quantity;
import org.jspecify.annotations.Nullable;

/** Brings other systems' spellings of code systems, codes and units to the hub's. Thread-safe. */
final class CodeNormaliser {
  private static final Finding NO_SYSTEM =
      Finding.warning(
          "coding-without-system",
          "This code names no code system, so no mapping table can recognise it. Add its system in the source.");
  private static final Finding NOT_OF_SYSTEM =
      Finding.warning(
          "code-not-of-system",
          "This code is not spelt as those of its system are, and was kept as it is. Check its system in the source.");
  private static final Finding TWO_UNITS =
      Finding.warning(
          "conflicting-units",
          "This quantity's unit and its code name different units. The code was used; check which is right.");
  private static final Finding NO_UCUM =
      Finding.warning(
          "unit-without-ucum",
          "No UCUM code is known for this unit, so its own code stands. Add it to terminology/codes/uo-units.csv in a --mappings folder.");

  private static final CharMatcher SEPARATORS = CharMatcher.anyOf(" -_");

  private record Target(String system, String code) {}

  private final Terminology terminology;
  private final Supplier<UnitSynonyms> units;
  private final Map<String, Map<String, Target>> byElement = new HashMap<>();
  private final Map<String, CodeSystems.Entry> byName = new HashMap<>();
  private final Map<String, CodeSystems.Entry> byExactUrl = new HashMap<>();
  private final Map<String, String> otherUrls = new HashMap<>();
  private final Memoizer<String, Optional<CodeSystems.Entry>> byAnyUrl =
      new Memoizer<>(url -> Optional.ofNullable(search(url)));

  CodeNormaliser(Terminology terminology) {
    this.terminology = terminology;
    units = Suppliers.memoize(() -> new UnitSynonyms(terminology.files()));
    for (CodeSystems.Entry system : terminology.systems().all()) {
      byExactUrl.put(system.url(), system);
      Stream.concat(Stream.of(system.title()), system.prefixes().stream())
          .forEach(name -> byName.putIfAbsent(looseKey(name), system));
    }
    for (TableRow row : terminology.files().rows("fhir/spellings.csv")) {
      String system = row.get("system").isEmpty() ? "" : terminology.systems().urlIn(row, "system");
      for (String spelling : row.get("spellings").split("\\s+", -1)) {
        if (row.get("element").equals("Coding.system")) {
          otherUrls.putIfAbsent(spelling, system);
        } else {
          byElement
              .computeIfAbsent(row.get("element"), element -> new HashMap<>())
              .putIfAbsent(
                  looseKey(spelling),
                  new Target(system, row.get("code").isEmpty() ? spelling : row.get("code")));
        }
      }
    }
  }

  private static String looseKey(String text) {
    return SEPARATORS.removeFrom(text.toLowerCase(Locale.ROOT));
  }

  /** Gives an element with a fixed set of codes the right one, whatever its spelling and system. */
  void respell(String path, Base element) {
    Map<String, Target> targets = byElement.getOrDefault(path, Map.of());
    if (element instanceof Enumeration<?> code && code.getValue() == null && code.hasValue()) {
      String written = code.getValueAsString();
      Target target = targets.get(looseKey(written));
      String hyphenated = SEPARATORS.replaceFrom(written.strip().toLowerCase(Locale.ROOT), '-');
      respell(code, target != null ? target.code() : hyphenated);
    } else if (element instanceof Coding coding) {
      respell(coding, targets);
    } else if (element instanceof CodeableConcept concept && !targets.isEmpty()) {
      concept.getCoding().forEach(coding -> respell(coding, targets));
      Target target =
          isNotBlank(concept.getText()) && !concept.hasCoding()
              ? targets.get(looseKey(concept.getText()))
              : null;
      if (target != null) {
        concept.addCoding(new Coding(target.system(), target.code(), null));
      }
    }
  }

  private static void respell(Enumeration<?> code, String spelling) {
    try {
      code.getEnumFactory().fromCode(spelling);
      code.setValueAsString(spelling);
    } catch (IllegalArgumentException stillUnknown) {
      // ElementRepairer reports it as it was written.
    }
  }

  private static void respell(Coding coding, Map<String, Target> targets) {
    boolean ours = isNotBlank(coding.getSystem()) && coding.getSystem().startsWith(Fhir.BASE);
    Target target =
        isNotBlank(coding.getCode()) && !ours ? targets.get(looseKey(coding.getCode())) : null;
    if (target != null
        && !(target.system().equals(coding.getSystem())
            && target.code().equals(coding.getCode()))) {
      coding.setSystem(target.system()).setCode(target.code());
      coding.setDisplayElement(null).setVersionElement(null);
    }
  }

  /** Mends the system's URL, and in a foreign resource the code's spelling too. */
  @Nullable Finding normalise(Coding coding, boolean foreign) {
    String code = coding.getCode();
    if (isBlank(coding.getSystem())) {
      Coding prefixed = code == null || !foreign ? null : terminology.systems().decode(code);
      if (prefixed != null) {
        coding.setSystem(prefixed.getSystem()).setCode(prefixed.getCode());
      }
      return prefixed == null && code != null && foreign ? NO_SYSTEM : null;
    }
    CodeSystems.Entry system = systemAt(coding.getSystem());
    if (system == null) {
      return null;
    }
    if (!system.url().equals(coding.getSystem())) {
      coding.setSystem(system.url());
    }
    if (!foreign || code == null || system.prefixes().isEmpty()) {
      return null;
    }
    String decoded = system.decode(code.strip());
    if (decoded != null && !decoded.equals(code)) {
      coding.setCode(decoded);
    }
    return decoded == null ? NOT_OF_SYSTEM.quoting(code) : null;
  }

  private CodeSystems.@Nullable Entry systemAt(@Nullable String url) {
    return url == null ? null : byAnyUrl.get(url).orElse(null);
  }

  private CodeSystems.@Nullable Entry search(String url) {
    CodeSystems.Entry system = byExactUrl.get(url);
    if (system == null) {
      system = terminology.systems().withUrl(otherUrls.getOrDefault(url, url));
    }
    return system != null ? system : byName.get(looseKey(url));
  }

  /** Brings a unit to UCUM where a table knows it. A code with no system is only a unit's name. */
  @Nullable Finding normalise(Quantity quantity) {
    if (isBlank(quantity.getCode())) {
      return null;
    }
    if (isBlank(quantity.getSystem())) {
      quantity
          .setUnit(isNotBlank(quantity.getUnit()) ? quantity.getUnit() : quantity.getCode())
          .setCodeElement(null);
      return null;
    }
    CodeSystems.Entry system = systemAt(quantity.getSystem());
    if (system == null) {
      return null;
    }
    quantity.setSystem(system.url());
    String term = system.name().equals("uo") ? system.decode(quantity.getCode()) : null;
    if (term == null) {
      return namesAnotherUnit(quantity)
          ? TWO_UNITS.quoting(quantity.getUnit() + " and " + quantity.getCode())
          : null;
    }
    CodeList.Choice unit = terminology.list("uo-units").withValue(system.encode(term));
    if (unit == null || unit.code().isEmpty()) {
      quantity.setCode(term);
      return NO_UCUM.quoting(term);
    }
    quantity.setSystem(Fhir.UCUM).setCode(unit.code()).setUnit(unit.code());
    return null;
  }

  private boolean namesAnotherUnit(Quantity quantity) {
    return isNotBlank(quantity.getUnit())
        && !quantity.getUnit().equalsIgnoreCase(quantity.getCode())
        && units.get().contradict(quantity.getUnit(), quantity.getCode());
  }
}

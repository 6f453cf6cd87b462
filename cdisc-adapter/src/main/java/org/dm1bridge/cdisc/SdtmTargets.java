package org.dm1bridge.cdisc;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.search.TargetNames;
import org.dm1bridge.cdisc.internal.search.TargetSearch;
import org.dm1bridge.cdisc.internal.search.TargetValues;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.TestNames;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;

/** A field map's targets for people who do not know SDTM's names. Slow to make, and thread-safe. */
public final class SdtmTargets {
  private static final int MOST_FOUND = 7;
  private static final int LONGEST_NAME = 8;

  private final TargetNames names;
  private final TargetValues values;
  private final Supplier<TargetSearch> search;

  public SdtmTargets(MappingFiles files) {
    names = new TargetNames(files);
    values = new TargetValues(files, names);
    search = Suppliers.memoize(() -> new TargetSearch(files, names));
  }

  /** A target in plain words, as in "Sodium, result (Laboratory)". */
  public String describe(FieldTarget target) {
    return names.describe(target);
  }

  /** A variable in plain words, without its topic and domain. */
  public String nameOf(Variable target) {
    return names.nameOf(target);
  }

  /**
   * The targets that a query may mean, the best first. A target's own spelling gives that target.
   *
   * @param domain that of the field's neighbours, or ""
   */
  public List<FieldTarget> find(String query, FormField field, String domain) {
    List<FieldTarget> spelt = spelt(query);
    if (spelt.stream().anyMatch(Variable.class::isInstance) && query.indexOf('.') > 0) {
      return spelt;
    }
    return Stream.concat(
            spelt.stream(), search.get().find(query, field, domain, MOST_FOUND).stream())
        .distinct()
        .toList();
  }

  private static List<FieldTarget> spelt(String query) {
    try {
      List<FieldTarget> spelt = FieldTarget.parse(query);
      // "Vit. D" has the shape of a variable too.
      return query.contains(". ") && !query.contains("[") ? List.of() : spelt;
    } catch (BridgeException plainWords) {
      return List.of();
    }
  }

  /** A test or term that the query names in the user's own words. */
  public List<FieldTarget> inOwnWords(String query, FormField field) {
    return spelt(query).isEmpty() ? search.get().inOwnWords(query, field) : List.of();
  }

  /** A supplemental qualifier that is named after the field, and after none of these others. */
  public static Variable qualifier(String domain, String field, Set<String> taken) {
    String letters = field.toUpperCase(Locale.ROOT).replace("_", "");
    String name = StringUtils.left(letters, LONGEST_NAME);
    for (int turn = 2; taken.contains(name) || Sdtmig.variable(domain, name) != null; turn++) {
      name = StringUtils.left(letters, LONGEST_NAME - Integer.toString(turn).length()) + turn;
    }
    return new Variable(domain, "", name, true);
  }

  /** Whether the topic has the shape of a test code, and is none of CDISC's for its domain. */
  public static boolean hasOwnTestCode(Variable target) {
    return target.topic().matches("[A-Z_][A-Z0-9_]{0,7}")
        && Sdtmig.variable(target.domain(), target.domain() + "TESTCD") != null
        && !TestNames.isCode(target.domain(), target.topic());
  }

  public boolean takesUnit(Variable target) {
    return values.takesUnit(target);
  }

  /** The usual units of a test, dose, duration or age. */
  public List<String> units(Variable target) {
    return values.units(target);
  }

  /** The variables that a row of the target's domain often has a fixed value for. */
  public List<String> fixable(Variable target) {
    return values.fixable(target);
  }

  /** The variable's controlled terms, unless they are too many to choose from. */
  public List<String> terms(Variable target) {
    return values.terms(target);
  }

  /** The word for a term that is only a letter or two, such as "female" for F, or "". */
  public String meaningOf(Variable target, String term) {
    return values.meaningOf(target, term);
  }

  /** Whether the variable takes nothing but its terms. */
  public boolean isClosed(Variable target) {
    return values.isClosed(target);
  }

  /** The term that a choice's label gives the variable: "" for none at all, and null in doubt. */
  public @Nullable String termOf(Variable target, String label) {
    return values.termOf(target, label);
  }

  /** Whether a label would go into the variable as it is, and is none of its standard terms. */
  public boolean isOutsideTerms(Variable target, String label) {
    return values.isOutsideTerms(target, label);
  }
}

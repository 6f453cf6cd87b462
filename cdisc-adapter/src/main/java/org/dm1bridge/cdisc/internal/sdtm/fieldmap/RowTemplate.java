package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.jspecify.annotations.Nullable;

/**
 * One row that an instance of a form can give.
 *
 * @param key tells it from the form's other rows in the domain: the column of its first field
 * @param topic its fixed test or term, or null where a field gives that
 * @param own the sources that are about this row, and can make it
 * @param shared those that serve other rows too, and make none
 * @param constants what the map fixes, such as the unit. A field's value wins over them.
 */
record RowTemplate(
    String key,
    Domain domain,
    @Nullable Topic topic,
    List<VariableSource> own,
    List<VariableSource> shared,
    Map<String, String> constants) {

  /** What describes the collecting, and so holds for a row whatever its topic or occurrence. */
  private static final Set<String> OF_COLLECTION =
      Set.of("DTC", "CAT", "SCAT", "NAM", "SPEC", "SPCCND", "FAST", "POS", "EVAL", "TPT", "REFID");

  static boolean describesCollection(Claim claim) {
    return claim.name().startsWith("VISIT") || OF_COLLECTION.stream().anyMatch(claim::is);
  }

  List<VariableSource> sources() {
    return Stream.concat(own.stream(), shared.stream()).toList();
  }

  /** The domain's variable with this ending, as in {@code name("ORRES")}. */
  String name(String suffix) {
    return domain.template().prefix() + suffix;
  }

  boolean isDemographic() {
    return domain.name().equals("DM");
  }
}

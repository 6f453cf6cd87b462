package org.dm1bridge.core.spi.account;

import java.util.Set;
import org.dm1bridge.core.Fate;

/**
 * The unmapped values by kind, so that lost clinical data is not hidden among the rest.
 *
 * @param clinical what was recorded about a written subject, and is not in the output
 * @param statuses form statuses, selectors and boxes that nobody ticked
 * @param other what belongs to no subject, such as a protocol's layout, and copies of what was
 *     carried
 */
public record Unmapped(long clinical, long statuses, long other) {
  /** The code of the warning about the clinical ones. */
  public static final String WARNING = "clinical-values-unmapped";

  // The ledger's reasons for values that say nothing clinical. Any other reason counts as a loss.
  public static final String STATUS = "it is a form's status or selector, and no finding";
  public static final String ONLY_STATUSES = "it holds no answer but a form's status or selectors";
  public static final String UNTOUCHED = "nobody touched the form";
  public static final String UNTICKED = "no box of its question is ticked";
  public static final String UNFINISHED_SURVEY = "the survey was not completed";
  public static final String REPEATED = "it repeats another row";
  public static final String ADMINISTRATIVE =
      "it is an administrative qualifier, and the study has qualifiers: clinical";
  public static final String ABSENCE = "a statement of absence, or that nothing is known";
  public static final String ECHO = "it came from the target";

  private static final Set<String> STATUSES =
      Set.of(STATUS, ONLY_STATUSES, UNTOUCHED, UNTICKED, UNFINISHED_SURVEY);

  /** Whether these are unmapped form statuses, selectors or the like. */
  public static boolean isStatus(Account.Flow flow) {
    return flow.fate() == Fate.UNMAPPED && STATUSES.contains(flow.reason());
  }

  /** Whether these values of a written subject are lost. */
  static boolean isClinical(Account.Flow flow) {
    return flow.fate() == Fate.UNMAPPED
        && !isStatus(flow)
        && !flow.reason().equals(REPEATED)
        && !flow.reason().equals(ADMINISTRATIVE)
        && !flow.reason().equals(ABSENCE)
        && !flow.reason().equals(ECHO);
  }
}

package org.dm1bridge.core.spi.account;

import java.util.List;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * Why a subject does not leave.
 *
 * @param reason a few fixed words, by which the report counts subjects
 * @param finding what the user is told
 * @param causes what led to it, which is reported although the subject's other warnings are not
 */
public record Withholding(String reason, Finding finding, List<Finding> causes) {
  public Withholding(String reason, Finding finding) {
    this(reason, finding, List.of());
  }

  public Withholding because(List<Finding> findings) {
    return new Withholding(reason, finding, findings);
  }
}

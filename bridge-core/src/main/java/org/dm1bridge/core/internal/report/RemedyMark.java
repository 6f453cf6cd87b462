package org.dm1bridge.core.internal.report;

import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.finding.Remedies;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.finding.RemedyPage;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.jspecify.annotations.Nullable;

/**
 * Where one thing on the page is mended. {@link RemedyLinks} makes a link of it.
 *
 * @param setting the words for those who have no such page
 */
record RemedyMark(@Nullable RemedyPage page, String anchor, String setting) {
  static RemedyMark of(Finding finding, FieldName field, SourceLabels labels) {
    Remedy remedy = Remedies.of(finding);
    boolean byField = remedy.page() == RemedyPage.MAP || remedy.page() == RemedyPage.PRIVACY;
    return of(remedy.page(), byField ? field.anchor() : remedy.anchor(), remedy.setting(), labels);
  }

  /** The pages that list fields are of no use where the input has no forms. */
  static RemedyMark of(
      @Nullable RemedyPage page, String anchor, String setting, SourceLabels labels) {
    boolean useless =
        labels.equals(SourceLabels.NONE) && (page == RemedyPage.MAP || page == RemedyPage.PRIVACY);
    return new RemedyMark(useless ? null : page, anchor, setting);
  }

  /** What this has in common with the marks of other fields. */
  RemedyMark general() {
    return new RemedyMark(page, "", setting);
  }

  /** The mark that stands for two on one page. */
  RemedyMark or(RemedyMark other) {
    return equals(other) || page == RemedyPage.STUDY ? this : general();
  }

  /** The HTML that follows a piece of advice, or "". */
  String advice() {
    return RemedyLinks.mark(page, anchor, setting, false);
  }

  /** The HTML in a field's row, which a saved page does not show, or "". */
  String ofRow() {
    return anchor.isEmpty() ? "" : RemedyLinks.mark(page, anchor, "", true);
  }
}

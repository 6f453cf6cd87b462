package org.dm1bridge.cdisc.internal.crf;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.Run;

/** Writes acrf.pdf. */
public final class AnnotatedCrf {
  private AnnotatedCrf() {}

  /** Writes the file, and tells where it annotates each variable. */
  public static CrfPages write(
      StudyDatasets study,
      List<DatasetLayout> layouts,
      Crosswalk crosswalk,
      Run run,
      OutputStream out)
      throws IOException {
    Crf crf =
        Crf.of(study, CdashForm.of(study, layouts, new CdashVariables(run.mappings())), crosswalk);
    CrfPages pages = new CrfPages();
    CrfPdf.write(crf, out)
        .forEach(
            (target, page) ->
                pages.add(target.replaceFirst("^((SUPP|SQ)\\w+\\.)", "$1QVAL."), page));
    return pages;
  }
}

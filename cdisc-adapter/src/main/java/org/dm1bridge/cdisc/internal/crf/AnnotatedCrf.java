package org.dm1bridge.cdisc.internal.crf;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.crosswalk.FieldTracer;
import org.dm1bridge.cdisc.internal.crosswalk.StudyForm;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.Run;

/**
 * Writes acrf.pdf: the study's own forms, and then a form for each domain that they do not feed.
 */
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
    FieldTracer tracer = crosswalk.tracer(run);
    FormSchedule schedule = new FormSchedule(tracer, study, run.study().visits());
    List<CrfForm> forms = new ArrayList<>();
    for (StudyForm form : tracer.forms()) {
      forms.add(
          new CrfForm(
              form.title(),
              "Form " + form.name(),
              schedule.visitsOf(form),
              StudyQuestions.of(form, tracer.trace(form))));
    }
    DomainForms rest = new DomainForms(layouts, study.provenance(), forms);
    List<CdashForm> unfed =
        CdashForm.of(study, layouts, new CdashVariables(run.mappings())).stream()
            .filter(form -> !rest.isFed(form.name()))
            .toList();
    forms.addAll(rest.forms(Crf.of(study, unfed, crosswalk)));
    return CrfPdf.write(study.studyId(), study.title(), forms, schedule.visits(), out);
  }
}

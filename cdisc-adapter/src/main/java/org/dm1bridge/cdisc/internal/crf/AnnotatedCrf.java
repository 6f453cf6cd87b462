package org.dm1bridge.cdisc.internal.crf;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.crosswalk.Destination;
import org.dm1bridge.cdisc.internal.crosswalk.FieldTracer;
import org.dm1bridge.cdisc.internal.crosswalk.StudyForm;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.Run;

/**
 * Writes acrf.pdf: the study's own forms, and then a form for each domain that they do not feed.
 */
public final class AnnotatedCrf {
  private static final String NO_DATA = "no data";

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
    Set<String> written = variablesIn(layouts);
    List<CrfForm> forms = new ArrayList<>();
    for (StudyForm form : tracer.forms()) {
      forms.add(
          new CrfForm(
              form.title(),
              "Form " + form.name(),
              schedule.visitsOf(form),
              StudyQuestions.of(
                  form,
                  Maps.transformValues(
                      tracer.trace(form),
                      all -> all.stream().map(one -> marked(one, written)).toList()))));
    }
    DomainForms rest = new DomainForms(layouts, study.provenance(), forms);
    List<CdashForm> unfed =
        CdashForm.of(study, layouts, new CdashVariables(run.mappings())).stream()
            .filter(form -> !rest.isFed(form.name()))
            .toList();
    forms.addAll(rest.forms(Crf.of(study, unfed, crosswalk)));
    return CrfPdf.write(study.studyId(), study.title(), forms, schedule.visits(), out);
  }

  /** Each variable and qualifier of the package, as in MH.MHTERM and MH.MHSITE. */
  private static Set<String> variablesIn(List<DatasetLayout> layouts) {
    Set<String> names = new HashSet<>();
    for (DatasetLayout layout : layouts) {
      Dataset dataset = layout.dataset();
      if (dataset.isSupplemental()) {
        String domain = Dataset.domainOf(dataset.parent());
        layout.survey().topics().forEach(topic -> names.add(domain + "." + topic.code()));
      } else {
        dataset.columnNames().forEach(name -> names.add(dataset.domain() + "." + name));
      }
    }
    return names;
  }

  /** Says so where a field's variable was left out of the package for want of values. */
  private static Destination marked(Destination one, Set<String> written) {
    return one.kind() == Destination.Kind.UNSAID
            || written.contains(one.domain().name() + "." + one.variable())
        ? one
        : one.withRemark(one.remark().isEmpty() ? NO_DATA : one.remark() + "; " + NO_DATA);
  }
}

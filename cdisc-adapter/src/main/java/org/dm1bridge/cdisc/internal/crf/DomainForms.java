package org.dm1bridge.cdisc.internal.crf;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Annotation;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Entry;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Question;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.DatasetStats;
import org.dm1bridge.cdisc.internal.dataset.Lineage;
import org.dm1bridge.cdisc.internal.dataset.Provenance;

/** The forms that are made from the datasets, for what none of the study's own forms collects. */
final class DomainForms {
  private final List<DatasetLayout> layouts;
  private final Provenance provenance;
  private final Set<String> annotated = new HashSet<>();
  private final Set<String> fed = new HashSet<>();

  DomainForms(List<DatasetLayout> layouts, Provenance provenance, List<CrfForm> studyForms) {
    this.provenance = provenance;
    this.layouts = layouts;
    studyForms.forEach(this::note);
    annotated.forEach(target -> fed.add(parentOf(StringUtils.substringBefore(target, '.'))));
  }

  private void note(CrfForm form) {
    form.questions().stream()
        .flatMap(question -> question.annotations().stream())
        .forEach(annotation -> annotated.addAll(annotation.targets()));
  }

  private static String parentOf(String dataset) {
    return dataset.replaceFirst("^(SUPP|SQ(?=AP))", "");
  }

  /** Whether one of the study's own forms leads to this domain. */
  boolean isFed(String domain) {
    return fed.contains(domain);
  }

  /** A form for each section, and then one for each collected variable that still has no page. */
  List<CrfForm> forms(Crf generated) {
    List<CrfForm> forms = new ArrayList<>();
    for (Crf.Section section : generated.sections()) {
      String header = section.name() + " (" + section.title() + ")";
      forms.add(
          new CrfForm(
              section.title() + " (" + section.name() + ")",
              "Generated from the mapping tables, since the source has no form for this domain.",
              List.of(),
              section.questions().stream().map(one -> question(one, header)).toList()));
    }
    forms.forEach(this::note);
    List<Question> rest = new ArrayList<>();
    layouts.forEach(layout -> addUnasked(layout, rest));
    if (!rest.isEmpty()) {
      forms.add(
          new CrfForm(
              "Variables Without a Question",
              "No question above fills these. Their values come from a record's context, the mapping tables or another source.",
              List.of(),
              rest));
    }
    return forms;
  }

  private static Question question(Crf.Question question, String header) {
    String dataset = StringUtils.substringBefore(question.target(), '.');
    String variable = StringUtils.substringAfter(question.target(), '.');
    boolean qualifier = !parentOf(dataset).equals(dataset);
    String text = variable + " in " + dataset;
    List<String> remarks = new ArrayList<>();
    for (Crf.Note note : question.notes()) {
      if (!note.standard().equals("SDTM")) {
        remarks.add(note.toString());
      } else if (!qualifier) {
        text = StringUtils.removeStart(note.text(), dataset + ".");
      }
    }
    List<String> targets = qualifier ? qualifier(dataset, variable) : List.of(question.target());
    return new Question(
        question.target(),
        "",
        question.text(),
        remarks,
        question.choices().isEmpty() ? Entry.LINE : Entry.ONE_CHOICE,
        question.choices(),
        question.hint(),
        "",
        "",
        List.of(new Annotation(header, text, true, targets)));
  }

  private static List<String> qualifier(String supplement, String name) {
    return List.of(supplement + ".QVAL", supplement + ".QVAL." + name);
  }

  private void addUnasked(DatasetLayout layout, List<Question> questions) {
    Dataset dataset = layout.dataset();
    String name = dataset.name();
    String header =
        layouts.stream()
            .map(DatasetLayout::dataset)
            .filter(parent -> name.equals(CdashForm.supplementOf(parent.name())))
            .findFirst()
            .map(Annotator::header)
            .orElse(Annotator.header(dataset));
    if (dataset.isSupplemental()) {
      for (DatasetStats.Topic topic : layout.survey().topics()) {
        List<String> targets = qualifier(name, topic.code());
        if (topic.source() == Column.Origin.COLLECTED && !annotated.containsAll(targets)) {
          Annotation note = new Annotation(header, topic.code() + " in " + name, false, targets);
          questions.add(unasked(name, topic.label(), note));
        }
      }
    }
    List<Column> empty = new ArrayList<>();
    for (Column column : dataset.columns()) {
      String target = name + "." + column.name();
      if (!isCollected(column, target)
          || annotated.contains(target)
          || (dataset.isSupplemental() && column.name().equals("QVAL"))) {
        continue;
      }
      if (layout.survey().extent(column).isEmpty()) {
        empty.add(column);
      } else {
        questions.add(
            unasked(
                name,
                column.label(),
                new Annotation(header, column.name(), false, List.of(target))));
      }
    }
    if (!empty.isEmpty()) {
      String names = empty.stream().map(Column::name).collect(Collectors.joining(" / "));
      List<String> targets = empty.stream().map(column -> name + "." + column.name()).toList();
      questions.add(
          unasked(
              name,
              dataset.label() + ": variables without values",
              new Annotation(header, names, false, targets)));
    }
  }

  /** A derived variable is collected too where the source states some of its values. */
  private boolean isCollected(Column column, String target) {
    Provenance.Values known = provenance.of(target);
    return column.origin() == Column.Origin.COLLECTED
        || provenance.carried().of(target, "").origins().stream()
            .anyMatch(Lineage.Origin::isCollected)
        || (!known.method().isEmpty() && (known.bySubject() || known.byStaff()));
  }

  private static Question unasked(String dataset, String text, Annotation annotation) {
    return new Question(
        dataset, "", text, List.of(), Entry.NONE, List.of(), "", "", "", List.of(annotation));
  }
}

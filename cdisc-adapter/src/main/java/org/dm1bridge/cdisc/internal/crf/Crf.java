package org.dm1bridge.cdisc.internal.crf;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.cdash.CdashField;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;

/** The annotated case report form of a study, ready to be laid out. */
public record Crf(String studyId, String title, List<Section> sections) {
  static final String INTRODUCTION =
      "This form is generated from the mapping tables. Each question shows its CDASH variable, its SDTM target,"
          + " the FHIR element that holds the answer, and the REDCap fields that can fill that element or imply its value. Every form also carries STUDYID, SITEID and SUBJID.";

  /** One form. */
  public record Section(String name, String title, List<Question> questions) {}

  /**
   * One question.
   *
   * @param target its SDTM variable, as in {@code LB.LBORRES} or {@code SUPPDM.RACE1}
   * @param hint how to fill the blank, if there are no choices
   */
  public record Question(
      String target, String text, List<String> choices, String hint, List<Note> notes) {}

  /** An annotation, in one of the standards CDASH, SDTM, FHIR and REDCap. */
  public record Note(String standard, String text) {
    @Override
    public String toString() {
      return standard + ": " + text;
    }
  }

  public static Crf of(StudyDatasets study, List<CdashForm> forms, Crosswalk crosswalk) {
    Map<String, List<Crosswalk.Link>> redcap =
        crosswalk.links().stream().collect(Collectors.groupingBy(Crosswalk.Link::variable));
    List<Section> sections = new ArrayList<>();
    for (CdashForm form : forms) {
      List<Question> questions =
          form.fields().stream()
              .filter(field -> isAsked(form, field))
              .map(field -> question(form, field, redcap))
              .toList();
      sections.add(new Section(form.name(), form.title(), questions));
    }
    return new Crf(study.studyId(), study.title(), sections);
  }

  private static boolean isAsked(CdashForm form, CdashField field) {
    boolean unused =
        !field.qualifier()
            && field.kind() != CdashField.Kind.HEADER
            && form.layout().survey().extent(field.sdtm()).isEmpty();
    return !unused
        && switch (field.kind()) {
          case HEADER -> form.name().equals("DM");
          case HIDDEN, OMIT -> false;
          case DATE, ONGOING -> true;
          case COPY ->
              field.sdtm().origin() == Column.Origin.COLLECTED
                  || field.name().equals("VISIT")
                  || field.name().endsWith("TEST");
        };
  }

  private static Question question(
      CdashForm form, CdashField field, Map<String, List<Crosswalk.Link>> redcap) {
    Column column = field.sdtm();
    String dataset = field.qualifier() ? CdashForm.supplementOf(form.name()) : form.name();
    String target = dataset + "." + column.name();
    List<String> paths = column.fhirPaths();
    boolean ongoing = field.kind() == CdashField.Kind.ONGOING;
    String variable = ongoing ? target + " = ONGOING if Y" : target;
    String sdtm = field.qualifier() ? dataset + ".QVAL where QNAM = " + column.name() : variable;
    String noPath =
        column.origin() == Column.Origin.DERIVED ? "none, it is derived" : "no single element";
    List<Note> notes =
        List.of(
            new Note("CDASH", String.join(", ", field.names())),
            new Note("SDTM", sdtm),
            new Note("FHIR", paths.isEmpty() ? noPath : String.join(", ", paths)),
            new Note("REDCap", fields(redcap.getOrDefault(target, List.of()))));
    String hint = field.kind() == CdashField.Kind.DATE ? "DD-MMM-YYYY   hh:mm" : "";
    return new Question(target, field.question(), form.choices(field), hint, notes);
  }

  private static String fields(List<Crosswalk.Link> links) {
    Set<String> filling = new LinkedHashSet<>();
    Set<String> implying = new LinkedHashSet<>();
    links.forEach(
        link -> (link.way() == Crosswalk.Way.IMPLIES ? implying : filling).add(link.field()));
    implying.removeAll(filling);
    if (implying.isEmpty()) {
      return filling.isEmpty() ? "no field of its own" : String.join(", ", filling);
    }
    return (filling.isEmpty() ? "" : String.join(", ", filling) + "; ")
        + "implied by "
        + String.join(", ", implying);
  }
}

package org.dm1bridge.cdisc.internal.guide;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Dictionary;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.define.DefineContent;
import org.dm1bridge.cdisc.internal.define.DefineContent.Group;
import org.dm1bridge.cdisc.internal.guide.WordDocument.Table;
import org.dm1bridge.cdisc.internal.guide.WordDocument.Text;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.io.OutputFolder;

/**
 * A draft of the reviewer's guide, under the headings of PHUSE's template. It holds metadata, the
 * trial design and counts, and nothing of any one subject.
 */
public final class ReviewersGuide {
  private static final String TITLE = "Clinical Study Data Reviewer's Guide";

  private final StudyDatasets study;
  private final DefineContent definitions;
  private final ConformanceSummary conformance;
  private final Run run;

  public ReviewersGuide(
      StudyDatasets study, DefineContent definitions, ConformanceSummary conformance, Run run) {
    this.study = study;
    this.definitions = definitions;
    this.conformance = conformance;
    this.run = run;
  }

  /** Writes the file. The run's tally must be complete. */
  public void write(OutputFolder out) throws IOException {
    WordDocument guide = new WordDocument(study.studyId() + ": " + TITLE);
    guide.cover("Title", new Text(TITLE, ""));
    guide.cover("Subtitle", new Text("Study " + study.studyId(), ""));
    guide.cover("Subtitle", orRequest(parameter("SPONSOR"), "your name"));
    guide.cover(
        "Normal",
        Text.toFill(
            "this is a draft. Complete or delete each passage that is marked like this one, update the table of contents, and give the guide a version and date"));
    introduction(guide);
    protocol(guide);
    DataFlowSections flow = new DataFlowSections(guide, study, run);
    new SubjectDataChapter(guide, definitions, run.study(), run.mappings()).write(flow);
    conformance.write(guide);
    criteria(guide);
    try (OutputStream file = out.stream("csdrg.docx")) {
      guide.write(file);
    }
  }

  private void introduction(WordDocument guide) {
    guide.heading(1, "Introduction");
    guide.heading(2, "Purpose");
    guide.paragraph(
        "This guide goes with the SDTM datasets of study %s. It tells what define.xml does not: how the datasets came from the source, what was left out or made less precise, and why each conformance finding stands."
            .formatted(study.studyId()));
    guide.heading(2, "Acronyms");
    guide
        .table(List.of("Acronym", "Meaning"), 1, 4)
        .row("CORE", "CDISC Open Rules Engine")
        .row("FHIR", "HL7 Fast Healthcare Interoperability Resources")
        .row("SDTMIG", "Study Data Tabulation Model Implementation Guide")
        .row(Text.toFill("add"), Text.toFill("the study's own acronyms"));
    guide.heading(2, "Study Data Standards and Dictionary Inventory");
    Table standards =
        guide
            .table(List.of("Standard or dictionary", "Version"), 1, 1)
            .row("SDTM", "2.0")
            .row("SDTMIG", Sdtmig.VERSION)
            .row("CDISC controlled terminology", Codelists.VERSION)
            .row("Define-XML", "2.1");
    Map<String, String> versions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (Dictionary dictionary : definitions.dictionariesInUse()) {
      versions.put(dictionary.name(), dictionary.version());
    }
    run.study().dictionaries().forEach(versions::putIfAbsent);
    versions.forEach(
        (name, version) -> standards.row(name, orRequest(version, "state the version")));
  }

  private void protocol(WordDocument guide) throws IOException {
    guide.heading(1, "Protocol Description");
    guide.heading(2, "Protocol Number and Title");
    String title = parameter("TITLE");
    guide
        .table(List.of("Item", "Value"), 1, 3)
        .row("Protocol number", study.studyId())
        .row("Title", orRequest(title.isEmpty() ? study.title() : title, "give the title"))
        .row("Versions", Text.toFill("list them, with each amendment that affected the data"));
    guide.heading(2, "Protocol Design");
    guide.request("describe the design, or insert its diagram");
    guide.heading(2, "Trial Design Datasets");
    List<Group> design =
        definitions.groups().stream().filter(SubjectDataChapter::isTrialDesign).toList();
    if (design.isEmpty()) {
      guide.paragraph("The package has no trial design dataset.");
    } else if (study.find("TA") == null) {
      guide.request("the package has no trial arms. Say why, or convert again with the protocol");
    }
    for (Group group : design) {
      Dataset dataset = group.dataset();
      guide.heading(3, dataset.name() + " – " + dataset.label());
      guide.paragraph(SubjectDataChapter.size(group));
      switch (dataset.name()) {
        case "TA" ->
            list(guide, dataset, List.of("ARM", "TAETORD", "ELEMENT", "EPOCH"), 3, 2, 3, 2);
        case "TE" -> list(guide, dataset, List.of("ELEMENT", "TESTRL", "TEENRL"), 2, 3, 3);
        case "TV" ->
            list(guide, dataset, List.of("VISITNUM", "VISIT", "VISITDY", "ARMCD"), 1, 3, 2, 2);
        case "TS" ->
            list(guide, dataset, List.of("TSPARMCD", "TSPARM", "TSVAL", "TSVALNF"), 2, 4, 5, 2);
        case "TI" -> guide.paragraph("The appendix lists the criteria.");
        default -> {}
      }
    }
  }

  private void criteria(WordDocument guide) throws IOException {
    Dataset criteria = study.find("TI");
    if (criteria != null) {
      guide.heading(1, "Appendix: Inclusion/Exclusion Criteria");
      list(guide, criteria, List.of("TIVERS", "IECAT", "IETESTCD", "IETEST"), 2, 2, 2, 7);
      guide.request("TI holds 200 characters of a criterion. Give the whole of any longer one");
    }
  }

  /** A table of those of the variables that a trial design dataset has. */
  private static void list(WordDocument guide, Dataset dataset, List<String> names, int... widths)
      throws IOException {
    List<String> present = names.stream().filter(dataset::has).toList();
    if (present.isEmpty()) {
      return;
    }
    Table table =
        guide.table(
            present.stream()
                .map(name -> dataset.columns().get(dataset.indexOf(name)).label())
                .toList(),
            present.stream().mapToInt(name -> widths[names.indexOf(name)]).toArray());
    dataset
        .rows()
        .forEach(
            (cells, line) ->
                table.row(present.stream().map(name -> whole(dataset, cells, name)).toArray()));
  }

  /** A value with its further parts, as TSVAL1 continues TSVAL. */
  private static String whole(Dataset dataset, String[] cells, String name) {
    StringBuilder text = new StringBuilder(cells[dataset.indexOf(name)]);
    for (int part = 1; dataset.has(name + part); part++) {
      text.append(' ').append(cells[dataset.indexOf(name + part)]);
    }
    return text.toString().strip();
  }

  /** The values of a parameter of TS, or "". */
  private String parameter(String code) throws IOException {
    Dataset summary = study.find("TS");
    List<String> values = new ArrayList<>();
    if (summary != null && summary.has("TSPARMCD") && summary.has("TSVAL")) {
      summary
          .rows()
          .forEach(
              (cells, line) -> {
                if (cells[summary.indexOf("TSPARMCD")].equals(code)) {
                  values.add(whole(summary, cells, "TSVAL"));
                }
              });
    }
    return String.join("; ", values);
  }

  private static Text orRequest(String text, String request) {
    return new Text(text, text.isEmpty() ? request : "");
  }
}

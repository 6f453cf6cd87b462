package org.dm1bridge.cdisc.internal.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.define.Define;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/** Checks which datasets and variables there are, against the standard and against define.xml. */
public final class MetadataChecks {
  private static final Pattern NAME = Pattern.compile("[A-Z][A-Z0-9_]{0,7}");
  private static final Pattern CONTINUATION = Pattern.compile("(TS|CO)VAL\\d+");
  private static final int LONGEST_LABEL = 40;

  private final StudyDatasets study;
  private final boolean converting;
  private final Consumer<Finding> findings;

  /**
   * The checks of a study.
   *
   * @param converting whether the datasets are being made, so that what the source lacks only warns
   */
  public MetadataChecks(StudyDatasets study, boolean converting, Consumer<Finding> findings) {
    this.study = study;
    this.converting = converting;
    this.findings = findings;
  }

  /** The variables that a dataset with this one must have too. */
  public static List<String> companions(Dataset dataset, String variable) {
    return ConformanceRule.ALL.stream()
        .filter(rule -> rule.test().equals("needs") && rule.covers(dataset))
        .filter(rule -> rule.variable().replace("--", dataset.prefix()).equals(variable))
        .map(rule -> rule.others().get(0).replace("--", dataset.prefix()))
        .toList();
  }

  public void againstStandard() throws IOException {
    if (study.find("DM") == null) {
      findings.accept(
          RuleLevel.DATA.finding(
              "CORE-000581", "There is no DM dataset, which a submission needs.", converting));
    }
    if (!hasStudyStart()) {
      findings.accept(
          Finding.warning(
              "no-study-start",
              "The FDA rejects a submission whose TS has no study start date. Give SSTDTC under trialSummary in the study file."));
    }
    for (Dataset dataset : study.datasets()) {
      names(dataset);
      ConformanceRule.ALL.stream()
          .filter(rule -> rule.test().equals("needs") && rule.covers(dataset))
          .filter(rule -> dataset.has(rule.variable()) && !dataset.has(rule.others().get(0)))
          .forEach(rule -> findings.accept(rule.finding(dataset, converting)));
      Dataset template = Sdtmig.template(dataset.domain());
      if (template != null) {
        variables(dataset, template);
      }
    }
  }

  private boolean hasStudyStart() throws IOException {
    Dataset summary = study.find("TS");
    List<String> given = new ArrayList<>();
    if (summary != null && summary.has("TSPARMCD") && summary.has("TSVAL")) {
      summary
          .rows()
          .forEach(
              (cells, line) -> {
                if (!cells[summary.indexOf("TSVAL")].isEmpty()) {
                  given.add(cells[summary.indexOf("TSPARMCD")]);
                }
              });
    }
    return given.contains("SSTDTC");
  }

  private void names(Dataset dataset) {
    for (Column column : dataset.columns()) {
      if (!NAME.matcher(column.name()).matches()) {
        report(
            RuleLevel.DATA,
            "CORE-000182",
            "A variable's name has up to 8 capitals, digits or underscores.",
            dataset,
            column.name());
      }
      if (column.label().length() > LONGEST_LABEL) {
        report(
            RuleLevel.DATA,
            "CORE-000019",
            "A variable's label may have 40 characters at most.",
            dataset,
            column.name());
      }
    }
  }

  private void variables(Dataset dataset, Dataset template) {
    for (Column column : template.columns()) {
      if (column.core() == Column.Core.REQUIRED && !dataset.has(column.name())) {
        report(
            RuleLevel.STRUCTURE,
            "CORE-000355",
            "A required variable is missing.",
            dataset,
            column.name());
      } else if (column.core() == Column.Core.EXPECTED && !dataset.has(column.name())) {
        report(
            RuleLevel.ADVICE,
            "CORE-000334",
            "A variable that SDTMIG 3.4 expects is missing. It should be there even if it is empty.",
            dataset,
            column.name());
      }
    }
    int previous = -1;
    for (Column column : dataset.columns()) {
      int at = template.indexOf(column.name());
      if (at < 0) {
        // SV could take any timing variable before SDTMIG 3.4.
        boolean older =
            dataset.name().equals("SV") && List.of("EPOCH", "TAETORD").contains(column.name());
        if (!CONTINUATION.matcher(column.name()).matches()) {
          report(
              older ? RuleLevel.ADVICE : RuleLevel.DATA,
              "CORE-000550",
              "SDTM 2.0 does not allow this variable here. Move it to the supplemental qualifiers.",
              dataset,
              column.name());
        }
        continue;
      }
      if (template.columns().get(at).type() != column.type()) {
        report(
            RuleLevel.STRUCTURE,
            "CORE-001082",
            "The variable is text where SDTMIG has a number, or the reverse.",
            dataset,
            column.name());
      }
      if (Sdtmig.lists(dataset.domain(), column.name())) {
        if (at < previous) {
          report(
              RuleLevel.ADVICE,
              "CORE-000852",
              "The variable is not in SDTMIG 3.4's order.",
              dataset,
              column.name());
        }
        previous = at;
      }
    }
  }

  public void againstDefine(@Nullable Define define) {
    if (define == null) {
      findings.accept(
          Finding.warning(
              "define-missing",
              "There is not exactly one readable define.xml, which a submission needs."));
      return;
    }
    if (!define.standard().contains("SDTM")) {
      findings.accept(
          Finding.warning("define-standard", "define.xml does not name SDTMIG as its standard.")
              .at(define.file(), 0)
              .quoting(define.standard()));
    }
    define
        .unresolved()
        .forEach(
            oid ->
                findings.accept(
                    Finding.error(
                            "define-reference",
                            "define.xml refers to something that it does not define.")
                        .at(define.file(), 0)
                        .quoting(oid)));
    define.datasets().stream()
        .filter(group -> !group.hasNoData() && study.find(group.name()) == null)
        .forEach(
            group ->
                findings.accept(
                    Finding.error(
                            "define-dataset",
                            "define.xml describes a dataset that is not among the files.")
                        .at(define.file(), 0)
                        .quoting(group.name())));
    for (Dataset dataset : study.datasets()) {
      Define.Group group = define.find(dataset.name());
      if (group == null) {
        report(
            RuleLevel.DATA,
            "define-dataset",
            "define.xml does not describe this dataset.",
            dataset,
            null);
      } else {
        declared(dataset, group);
      }
    }
  }

  private void declared(Dataset dataset, Define.Group group) {
    group.variables().stream()
        .filter(item -> !dataset.has(item.name()))
        .forEach(
            item ->
                report(
                    RuleLevel.DATA,
                    "define-variable",
                    "define.xml describes a variable that the dataset lacks.",
                    dataset,
                    item.name()));
    for (Column column : dataset.columns()) {
      Define.Item item = group.find(column.name());
      if (item == null) {
        report(
            RuleLevel.DATA,
            "define-variable",
            "define.xml does not describe this variable.",
            dataset,
            column.name());
      } else if (item.isNumber() != column.isNumber()) {
        report(
            RuleLevel.DATA,
            "define-type",
            "The variable is text where define.xml has a number, or the reverse.",
            dataset,
            column.name());
      } else if (!item.label().equals(column.label())) {
        report(
            RuleLevel.ADVICE,
            "define-label",
            "The variable's label differs from that in define.xml.",
            dataset,
            column.name());
      }
    }
  }

  private void report(
      RuleLevel level, String code, String message, Dataset dataset, @Nullable String variable) {
    findings.accept(level.finding(code, message, converting).at(dataset.file(), 0).in(variable));
  }
}

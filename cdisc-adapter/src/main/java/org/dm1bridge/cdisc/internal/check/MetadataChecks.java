package org.dm1bridge.cdisc.internal.check;

import static org.dm1bridge.cdisc.internal.check.RuleLevel.ADVICE;
import static org.dm1bridge.cdisc.internal.check.RuleLevel.DATA;
import static org.dm1bridge.cdisc.internal.check.RuleLevel.STRUCTURE;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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

  /** While {@code converting}, what the source lacks is a warning and no error. */
  public MetadataChecks(StudyDatasets study, boolean converting, Consumer<Finding> findings) {
    this.study = study;
    this.converting = converting;
    this.findings = findings;
  }

  /** The variables that a dataset with this one must have too. */
  public static List<String> companions(Dataset dataset, String variable) {
    return ConformanceRule.covering(dataset)
        .filter(rule -> rule.test() == ConformanceRule.Test.NEEDS)
        .filter(rule -> rule.variable().replace("--", dataset.prefix()).equals(variable))
        .map(rule -> rule.others().get(0).replace("--", dataset.prefix()))
        .toList();
  }

  public void againstStandard() throws IOException {
    if (study.find("DM") == null) {
      String message = "There is no DM dataset, which a submission needs.";
      findings.accept(DATA.finding("CORE-000581", message, converting));
    }
    if (!hasStudyStart()) {
      findings.accept(
          Finding.warning(
              "no-study-start",
              "The FDA rejects a submission whose trial summary (TS) has no study start date. Set the study's start date."));
    }
    for (Dataset dataset : study.datasets()) {
      dataset.columns().forEach(column -> checkNameAndLabel(column, at(dataset, column.name())));
      ConformanceRule.covering(dataset)
          .filter(rule -> rule.test() == ConformanceRule.Test.NEEDS)
          .filter(rule -> dataset.has(rule.variable()) && !dataset.has(rule.others().get(0)))
          .forEach(rule -> findings.accept(rule.finding(dataset, converting)));
      Dataset template = Sdtmig.template(dataset.domain());
      if (template != null) {
        checkMissingVariables(dataset, template);
        checkVariables(dataset, template);
      }
    }
  }

  private boolean hasStudyStart() throws IOException {
    Dataset ts = study.find("TS");
    if (ts == null || !ts.has("TSPARMCD") || !ts.has("TSVAL")) {
      return false;
    }
    int code = ts.indexOf("TSPARMCD");
    int value = ts.indexOf("TSVAL");
    Set<String> filled = new HashSet<>();
    ts.rows().forEach((cells, line) -> filled.add(cells[value].isEmpty() ? "" : cells[code]));
    return filled.contains("SSTDTC");
  }

  private static void checkNameAndLabel(Column column, Reporter here) {
    if (!NAME.matcher(column.name()).matches()) {
      here.report(
          DATA, "CORE-000182", "A variable's name has up to 8 capitals, digits or underscores.");
    }
    if (column.label().length() > LONGEST_LABEL) {
      here.report(DATA, "CORE-000019", "A variable's label may have 40 characters at most.");
    }
  }

  private void checkMissingVariables(Dataset dataset, Dataset template) {
    for (Column column : template.columns()) {
      Reporter here = at(dataset, column.name());
      if (column.core() == Column.Core.REQUIRED && !dataset.has(column.name())) {
        here.report(STRUCTURE, "CORE-000355", "A required variable is missing.");
      } else if (column.core() == Column.Core.EXPECTED && !dataset.has(column.name())) {
        here.report(
            ADVICE,
            "CORE-000334",
            "A variable that SDTMIG 3.4 expects is missing. It should be there even if it is empty.");
      }
    }
  }

  private void checkVariables(Dataset dataset, Dataset template) {
    int previous = -1;
    for (Column column : dataset.columns()) {
      String name = column.name();
      Reporter here = at(dataset, name);
      int position = template.indexOf(name);
      if (position < 0 && !CONTINUATION.matcher(name).matches()) {
        // SV could take any timing variable before SDTMIG 3.4.
        boolean older = dataset.name().equals("SV") && List.of("EPOCH", "TAETORD").contains(name);
        here.report(
            older ? ADVICE : DATA,
            "CORE-000550",
            "SDTM 2.0 does not allow this variable here. Move it to the supplemental qualifiers.");
      }
      if (position >= 0 && template.columns().get(position).type() != column.type()) {
        String message = "The variable is text where SDTMIG has a number, or the reverse.";
        here.report(STRUCTURE, "CORE-001082", message);
      }
      if (position >= 0 && Sdtmig.lists(dataset.domain(), name)) {
        if (position < previous) {
          here.report(ADVICE, "CORE-000852", "The variable is not in SDTMIG 3.4's order.");
        }
        previous = position;
      }
    }
  }

  public void againstDefine(@Nullable Define define) {
    if (define == null) {
      String message = "There is not exactly one readable define.xml, which a submission needs.";
      findings.accept(Finding.warning("define-missing", message));
      return;
    }
    Consumer<Finding> inDefine = finding -> findings.accept(finding.at(define.file(), 0));
    if (!define.standard().contains("SDTM")) {
      String message = "define.xml does not name SDTMIG as its standard.";
      inDefine.accept(Finding.warning("define-standard", message).quoting(define.standard()));
    }
    for (String oid : define.unresolved()) {
      String message = "define.xml refers to something that it does not define.";
      inDefine.accept(Finding.error("define-reference", message).quoting(oid));
    }
    for (Define.Group group : define.datasets()) {
      if (!group.hasNoData() && study.find(group.name()) == null) {
        String message = "define.xml describes a dataset that is not among the files.";
        inDefine.accept(Finding.error("define-dataset", message).quoting(group.name()));
      }
    }
    study.datasets().forEach(dataset -> checkDeclaration(dataset, define.find(dataset.name())));
  }

  private void checkDeclaration(Dataset dataset, Define.@Nullable Group group) {
    if (group == null) {
      at(dataset, null)
          .report(DATA, "define-dataset", "define.xml does not describe this dataset.");
      return;
    }
    for (Define.Item item : group.variables()) {
      if (!dataset.has(item.name())) {
        at(dataset, item.name())
            .report(
                DATA, "define-variable", "define.xml describes a variable that the dataset lacks.");
      }
    }
    for (Column column : dataset.columns()) {
      Reporter here = at(dataset, column.name());
      Define.Item item = group.find(column.name());
      if (item == null) {
        here.report(DATA, "define-variable", "define.xml does not describe this variable.");
      } else if (item.isNumber() != column.isNumber()) {
        here.report(
            DATA,
            "define-type",
            "The variable is text where define.xml has a number, or the reverse.");
      } else if (!item.label().equals(column.label())) {
        here.report(
            ADVICE, "define-label", "The variable's label differs from that in define.xml.");
      }
    }
  }

  /** Reports findings about one dataset or variable. */
  private interface Reporter {
    void report(RuleLevel level, String code, String message);
  }

  private Reporter at(Dataset dataset, @Nullable String variable) {
    return (level, code, message) ->
        findings.accept(
            level.finding(code, message, converting).at(dataset.file(), 0).in(variable));
  }
}

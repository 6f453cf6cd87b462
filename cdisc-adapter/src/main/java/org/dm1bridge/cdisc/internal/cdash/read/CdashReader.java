package org.dm1bridge.cdisc.internal.cdash.read;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.dm1bridge.cdisc.internal.cdash.CdashDates;
import org.dm1bridge.cdisc.internal.cdash.CdashField;
import org.dm1bridge.cdisc.internal.cdash.CdashForm;
import org.dm1bridge.cdisc.internal.cdash.CdashVariables;
import org.dm1bridge.cdisc.internal.cdash.CollectedTerms;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Gives a CDASH table the shape of its SDTM domain. What SDTM has no variable for becomes a
 * qualifier.
 */
public final class CdashReader {
  private static final Pattern TOPIC =
      Pattern.compile("([A-Z]{2})(TERM|TRT|TEST|TESTCD|ORRES|DECOD)|(SV)STDAT");
  private static final Pattern HORIZONTAL = Pattern.compile("\\w+_[A-Z]{2}ORRES");
  private static final Set<String> DEMOGRAPHIC =
      Set.of("SEX", "BRTHDAT", "BRTHYY", "AGE", "RACE", "DMDAT");

  /** Makes one SDTM cell from a row of the form. */
  private interface CellSource {
    CellSource BLANK = cells -> "";

    String of(String[] cells);

    default CellSource orElse(CellSource other) {
      return cells -> of(cells).isEmpty() ? other.of(cells) : of(cells);
    }
  }

  private final Dataset form;
  private final Dataset template;
  private final String prefix;
  private final Map<String, CellSource> sources = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>(List.of("", "SITEID", "SUBJID"));

  private CdashReader(Dataset form, Dataset template) {
    this.form = form;
    this.template = template;
    prefix = template.prefix();
  }

  /** Whether a table with this header, as it is spelt, is a CDASH form. */
  public static boolean recognises(List<String> header) {
    return header.contains("SUBJID")
        && (templateOf(header) != null || header.stream().anyMatch(HORIZONTAL.asMatchPredicate()));
  }

  /** The SDTM domain that a form with these variables collects, or null. */
  static @Nullable Dataset templateOf(List<String> names) {
    String associated = names.contains("APID") ? "AP" : "";
    for (String name : names) {
      Dataset template =
          TOPIC.matcher(name).matches() ? Sdtmig.template(associated + name.substring(0, 2)) : null;
      if (template != null) {
        return template;
      }
    }
    // SDTMIG's supplement for devices has this domain, and SDTMIG itself does not.
    if (names.contains("SPDEVID") && names.contains("DXTRT")) {
      return Sdtmig.custom("DX", "Interventions");
    }
    return names.stream().anyMatch(DEMOGRAPHIC::contains) ? Sdtmig.template("DM") : null;
  }

  /**
   * The form's domain and its qualifiers. A form of no known domain stays as it is, under its own
   * name.
   */
  public static List<Dataset> toSdtm(Dataset form, CdashVariables variables, String studyId) {
    for (String name : form.columnNames()) {
      if (HORIZONTAL.matcher(name).matches()) {
        throw new BridgeException(
            "horizontal-form",
            form.file()
                + ": "
                + name
                + " gives each test a column of its own. Save the form with one row for each test, as in VSTEST and VSORRES.");
      }
    }
    Dataset template = templateOf(form.columnNames());
    if (template == null) {
      return List.of(
          Dataset.read(
              form.file(), "FORM " + form.name(), form.name(), form.columns(), form.rows()));
    }
    CdashReader reader = new CdashReader(form, template);
    reader.addIdentifiers(studyId);
    template
        .columns()
        .forEach(column -> reader.addCollected(variables.field(reader.prefix, column)));
    reader.addAlternatives();
    return reader.datasets();
  }

  /** A variable of the form, which then does not become a qualifier. */
  private CellSource cell(String variable) {
    int at = form.indexOf(variable);
    used.add(variable);
    return cells -> at < 0 ? "" : cells[at];
  }

  private void addIdentifiers(String studyId) {
    CellSource study = cell("STUDYID").orElse(cells -> studyId);
    CellSource subject = cell("SUBJID");
    sources.put("STUDYID", study);
    sources.put("DOMAIN", cells -> template.name());
    sources.put(
        template.has("USUBJID") ? "USUBJID" : "RSUBJID",
        cells ->
            subject.of(cells).isEmpty() || study.of(cells).isEmpty()
                ? subject.of(cells)
                : study.of(cells) + "-" + subject.of(cells));
  }

  private void addCollected(CdashField field) {
    String variable = field.sdtm().name();
    if (variable.equals("STUDYID")) {
      return;
    }
    if (!form.has(field.name()) || field.name().equals(variable)) {
      if (form.has(variable)) {
        CellSource typed = cell(variable);
        sources.put(variable, cells -> CollectedTerms.term(field.sdtm(), typed.of(cells)));
      }
      return;
    }
    CellSource value = cell(field.name());
    if (field.kind() == CdashField.Kind.DATE) {
      CellSource time = cell(field.names().get(1));
      sources.put(variable, cells -> CdashDates.iso(value.of(cells), time.of(cells)));
    } else if (field.kind() == CdashField.Kind.ONGOING) {
      CellSource anchor = cell(prefix + "ENTPT");
      CellSource end = firstSource(prefix + "ENDTC");
      sources.put(
          variable,
          cells ->
              switch (CollectedTerms.yesOrNo(value.of(cells))) {
                case "Y" -> "ONGOING";
                case "N" -> anchor.of(cells).isEmpty() && !end.of(cells).isEmpty() ? "" : "BEFORE";
                case "U" -> "UNKNOWN";
                default -> value.of(cells);
              });
    } else {
      sources.put(variable, value);
    }
  }

  /** The other ways in which CDASHIG lets a form collect a variable. */
  private void addAlternatives() {
    if (form.has("BRTHYY") && template.has("BRTHDTC")) {
      CellSource day = cell("BRTHDD");
      CellSource month = cell("BRTHMO");
      CellSource year = cell("BRTHYY");
      CellSource time = cell("BRTHTIM");
      otherwise(
          "BRTHDTC",
          cells ->
              CdashDates.iso(
                  CdashDates.joined(day.of(cells), month.of(cells), year.of(cells)),
                  time.of(cells)));
    }
    if (form.has("VISDAT") && template.has("--TESTCD")) {
      CellSource date = cell("VISDAT");
      CellSource time = cell(prefix + "TIM");
      if (!form.has(prefix + "DAT")) {
        sources.remove(prefix + "DTC");
      }
      otherwise(prefix + "DTC", cells -> CdashDates.iso(date.of(cells), time.of(cells)));
    }
    if (form.has(prefix + "PERF") && template.has("--STAT")) {
      CellSource done = cell(prefix + "PERF");
      otherwise(
          prefix + "STAT",
          cells -> done.of(cells).toUpperCase(Locale.ROOT).startsWith("N") ? "NOT DONE" : "");
    }
    CellSource dose = sources.get(prefix + "DOSTXT");
    if (dose != null) {
      otherwise(
          prefix + "DOSE", cells -> NumberText.isNumber(dose.of(cells)) ? dose.of(cells) : "");
      sources.put(
          prefix + "DOSTXT", cells -> NumberText.isNumber(dose.of(cells)) ? "" : dose.of(cells));
    }
    CellSource test = sources.get(prefix + "TEST");
    if (test != null) {
      otherwise(prefix + "TESTCD", cells -> testCode(test.of(cells)));
    }
    // An ODM form has its event's name, which only some domains have a place for.
    used.add("VISIT");
  }

  private void otherwise(String variable, CellSource second) {
    sources.merge(variable, second, CellSource::orElse);
  }

  /** The source of the first of these SDTM variables that has one. */
  private CellSource firstSource(String... variables) {
    return Stream.of(variables)
        .map(sources::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(CellSource.BLANK);
  }

  private String testCode(String name) {
    for (Codelist codes : Codelists.of(template.columns().get(template.indexOf("--TESTCD")))) {
      Codelist names = codes.names();
      Codelist.Term term = names == null ? null : names.match(name);
      Codelist.Term code = term == null ? null : codes.termWithCode(term.code());
      if (code != null) {
        return code.value();
      }
    }
    return "";
  }

  private List<Dataset> datasets() {
    List<Column> columns =
        template.columns().stream().filter(column -> sources.containsKey(column.name())).toList();
    List<CellSource> cellSources =
        columns.stream().map(column -> Objects.requireNonNull(sources.get(column.name()))).toList();
    CellSource any = cell(prefix + "YN");
    CellSource topic = firstSource(prefix + "TERM", prefix + "TRT", prefix + "ORRES");
    // "Any events? No" is the absence of a record.
    Rows records =
        visitor ->
            form.rows()
                .forEach(
                    (cells, line) -> {
                      if (!any.of(cells).toUpperCase(Locale.ROOT).startsWith("N")
                          || !topic.of(cells).isEmpty()) {
                        visitor.row(cells, line);
                      }
                    });
    Rows rows =
        visitor -> records.forEach((cells, line) -> visitor.row(row(cellSources, cells), line));
    Dataset domain = template.with(columns, rows).inFile(form.file());
    List<String> rest = form.columnNames().stream().filter(name -> !used.contains(name)).toList();
    return rest.isEmpty() ? List.of(domain) : List.of(domain, qualifiers(rest, records));
  }

  private static String[] row(List<CellSource> cellSources, String[] cells) {
    return cellSources.stream().map(source -> source.of(cells)).toArray(String[]::new);
  }

  private Dataset qualifiers(List<String> names, Rows records) {
    String link =
        template.has("--SEQ") ? prefix + "SEQ" : template.name().equals("SV") ? "VISITNUM" : "";
    List<CellSource> keys =
        List.of(
            firstSource("STUDYID"),
            cells -> template.name(),
            firstSource(template.has("USUBJID") ? "USUBJID" : "APID"),
            cells -> link,
            firstSource(link));
    CellSource relatedSubject = firstSource("RSUBJID");
    int[] positions = names.stream().mapToInt(form::indexOf).toArray();
    Dataset supplement = Sdtmig.dataset(CdashForm.supplementOf(template.name()), List.of());
    List<Column> columns =
        new ArrayList<>(supplement.columns().subList(0, supplement.indexOf("QVAL") + 1));
    // Two subjects' relatives may have one APID.
    columns.add(Column.of("RSUBJID", "", Column.Type.TEXT));
    Rows rows =
        visitor ->
            records.forEach(
                (cells, line) -> {
                  String[] key = row(keys, cells);
                  for (int i = 0; i < positions.length; i++) {
                    String name = names.get(i);
                    String value = cells[positions[i]];
                    if (!value.isEmpty()) {
                      visitor.row(
                          ArrayUtils.addAll(key, name, name, value, relatedSubject.of(cells)),
                          line);
                    }
                  }
                });
    return supplement.with(columns, rows).inFile(form.file());
  }
}

package org.dm1bridge.cdisc.internal.cdash.read;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  private interface Source {
    String of(String[] cells, int line);
  }

  private final Dataset form;
  private final Dataset template;
  private final Map<String, Source> sources = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>(List.of("", "SITEID", "SUBJID"));

  private CdashReader(Dataset form, Dataset template) {
    this.form = form;
    this.template = template;
  }

  /** Whether a table with this header, as it is spelt, is a CDASH form. */
  public static boolean recognises(List<String> header) {
    return header.contains("SUBJID")
        && (domainOf(header) != null || header.stream().anyMatch(HORIZONTAL.asMatchPredicate()));
  }

  static @Nullable String domainOf(List<String> names) {
    for (String name : names) {
      Matcher topic = TOPIC.matcher(name);
      String domain =
          topic.matches() ? (names.contains("APID") ? "AP" : "") + name.substring(0, 2) : "";
      if (Sdtmig.template(domain) != null) {
        return domain;
      }
    }
    return names.stream().anyMatch(DEMOGRAPHIC::contains) ? "DM" : null;
  }

  /**
   * The form's domain and its qualifiers. A form of no known domain stays as it is, under its own
   * name.
   */
  public static List<Dataset> toSdtm(Dataset form, CdashVariables table, String studyId) {
    List<String> names = form.columnNames();
    names.stream()
        .filter(HORIZONTAL.asMatchPredicate())
        .findFirst()
        .ifPresent(
            name -> {
              throw new BridgeException(
                  form.file()
                      + ": "
                      + name
                      + " gives each test a column of its own. Save the form with one row for each test, as in VSTEST and VSORRES.");
            });
    String domain = domainOf(names);
    Dataset template = domain == null ? null : Sdtmig.template(domain);
    if (template == null) {
      return List.of(
          Dataset.read(
              form.file(), "FORM " + form.name(), form.name(), form.columns(), form.rows()));
    }
    CdashReader reader = new CdashReader(form, template);
    reader.identifiers(studyId);
    template.columns().forEach(column -> reader.collected(table.field(template.prefix(), column)));
    reader.alternatives();
    return reader.datasets();
  }

  private Source cell(String variable) {
    int at = form.indexOf(variable);
    used.add(variable);
    return (cells, line) -> at < 0 ? "" : cells[at];
  }

  private void identifiers(String studyId) {
    Source given = cell("STUDYID");
    Source study =
        (cells, line) -> given.of(cells, line).isEmpty() ? studyId : given.of(cells, line);
    Source subject = cell("SUBJID");
    sources.put("STUDYID", study);
    sources.put("DOMAIN", (cells, line) -> template.name());
    sources.put(
        template.has("USUBJID") ? "USUBJID" : "RSUBJID",
        (cells, line) ->
            subject.of(cells, line).isEmpty() || study.of(cells, line).isEmpty()
                ? subject.of(cells, line)
                : study.of(cells, line) + "-" + subject.of(cells, line));
  }

  private void collected(CdashField field) {
    String variable = field.sdtm().name();
    if (variable.equals("STUDYID")) {
      return;
    }
    if (!form.has(field.name()) || field.name().equals(variable)) {
      if (form.has(variable)) {
        Source typed = cell(variable);
        sources.put(
            variable, (cells, line) -> CollectedTerms.term(field.sdtm(), typed.of(cells, line)));
      }
      return;
    }
    Source value = cell(field.name());
    if (field.kind() == CdashField.Kind.DATE) {
      Source time = cell(field.names().get(1));
      sources.put(
          variable, (cells, line) -> CdashDates.iso(value.of(cells, line), time.of(cells, line)));
    } else if (field.kind() == CdashField.Kind.ONGOING) {
      Source anchor = cell(template.prefix() + "ENTPT");
      Source end = sources.getOrDefault(template.prefix() + "ENDTC", (cells, line) -> "");
      sources.put(
          variable,
          (cells, line) ->
              switch (CollectedTerms.yesOrNo(value.of(cells, line))) {
                case "Y" -> "ONGOING";
                case "N" ->
                    anchor.of(cells, line).isEmpty() && !end.of(cells, line).isEmpty()
                        ? ""
                        : "BEFORE";
                case "U" -> "UNKNOWN";
                default -> value.of(cells, line);
              });
    } else {
      sources.put(variable, value);
    }
  }

  /** The other ways in which CDASHIG lets a form collect a variable. */
  private void alternatives() {
    String prefix = template.prefix();
    if (form.has("BRTHYY") && template.has("BRTHDTC")) {
      Source day = cell("BRTHDD");
      Source month = cell("BRTHMO");
      Source year = cell("BRTHYY");
      Source time = cell("BRTHTIM");
      otherwise(
          "BRTHDTC",
          (cells, line) ->
              CdashDates.iso(
                  CdashDates.joined(
                      day.of(cells, line), month.of(cells, line), year.of(cells, line)),
                  time.of(cells, line)));
    }
    if (form.has("VISDAT") && template.has("--TESTCD")) {
      Source date = cell("VISDAT");
      Source time = cell(prefix + "TIM");
      if (!form.has(prefix + "DAT")) {
        sources.remove(prefix + "DTC");
      }
      otherwise(
          prefix + "DTC",
          (cells, line) -> CdashDates.iso(date.of(cells, line), time.of(cells, line)));
    }
    if (form.has(prefix + "PERF") && template.has("--STAT")) {
      Source done = cell(prefix + "PERF");
      otherwise(
          prefix + "STAT",
          (cells, line) ->
              done.of(cells, line).toUpperCase(Locale.ROOT).startsWith("N") ? "NOT DONE" : "");
    }
    Source dose = sources.get(prefix + "DOSTXT");
    if (dose != null) {
      otherwise(
          prefix + "DOSE",
          (cells, line) -> NumberText.isNumber(dose.of(cells, line)) ? dose.of(cells, line) : "");
      sources.put(
          prefix + "DOSTXT",
          (cells, line) -> NumberText.isNumber(dose.of(cells, line)) ? "" : dose.of(cells, line));
    }
    Source test = sources.get(prefix + "TEST");
    if (test != null) {
      otherwise(prefix + "TESTCD", (cells, line) -> testCode(test.of(cells, line)));
    }
    // An ODM form has its event's name, which only some domains have a place for.
    used.add("VISIT");
  }

  private void otherwise(String variable, Source second) {
    sources.merge(
        variable,
        second,
        (first, other) ->
            (cells, line) ->
                first.of(cells, line).isEmpty() ? other.of(cells, line) : first.of(cells, line));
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
    List<Source> cellSources =
        columns.stream().map(column -> Objects.requireNonNull(sources.get(column.name()))).toList();
    Source any = cell(template.prefix() + "YN");
    Source topic =
        sources.getOrDefault(
            template.prefix() + "TERM",
            sources.getOrDefault(
                template.prefix() + "TRT",
                sources.getOrDefault(template.prefix() + "ORRES", (cells, line) -> "")));
    // "Any events? No" is the absence of a record.
    Rows records =
        visitor ->
            form.rows()
                .forEach(
                    (cells, line) -> {
                      if (!any.of(cells, line).toUpperCase(Locale.ROOT).startsWith("N")
                          || !topic.of(cells, line).isEmpty()) {
                        visitor.row(cells, line);
                      }
                    });
    Dataset domain =
        template
            .with(
                columns,
                visitor ->
                    records.forEach(
                        (cells, line) -> visitor.row(row(cellSources, cells, line), line)))
            .inFile(form.file());
    List<String> rest = form.columnNames().stream().filter(name -> !used.contains(name)).toList();
    return rest.isEmpty() ? List.of(domain) : List.of(domain, qualifiers(rest, records));
  }

  private static String[] row(List<Source> cellSources, String[] cells, int line) {
    return cellSources.stream().map(source -> source.of(cells, line)).toArray(String[]::new);
  }

  private Dataset qualifiers(List<String> names, Rows records) {
    String link =
        template.has("--SEQ")
            ? template.prefix() + "SEQ"
            : template.name().equals("SV") ? "VISITNUM" : "";
    Source nothing = (cells, line) -> "";
    List<Source> keys =
        List.of(
            sources.getOrDefault("STUDYID", nothing),
            (cells, line) -> template.name(),
            sources.getOrDefault(template.has("USUBJID") ? "USUBJID" : "APID", nothing),
            (cells, line) -> link,
            sources.getOrDefault(link, nothing),
            sources.getOrDefault("RSUBJID", nothing));
    int[] positions = names.stream().mapToInt(form::indexOf).toArray();
    Dataset supplement = Sdtmig.dataset(CdashForm.supplementOf(template.name()), List.of());
    List<Column> columns =
        new ArrayList<>(supplement.columns().subList(0, supplement.indexOf("QVAL") + 1));
    // Two subjects' relatives may have one APID.
    columns.add(Column.of("RSUBJID", "", Column.Type.TEXT));
    return supplement
        .with(
            columns,
            visitor ->
                records.forEach(
                    (cells, line) -> {
                      String[] key = row(keys, cells, line);
                      for (int i = 0; i < positions.length; i++) {
                        if (!cells[positions[i]].isEmpty()) {
                          visitor.row(
                              new String[] {
                                key[0],
                                key[1],
                                key[2],
                                key[3],
                                key[4],
                                names.get(i),
                                names.get(i),
                                cells[positions[i]],
                                key[5]
                              },
                              line);
                        }
                      }
                    }))
        .inFile(form.file());
  }
}

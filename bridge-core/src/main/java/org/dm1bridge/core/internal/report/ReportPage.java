package org.dm1bridge.core.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.finding.RemedyPage;
import org.dm1bridge.core.spi.finding.SourceLabels;
import org.dm1bridge.core.spi.study.Study;

/** Writes index.html: one page that needs no other file and no network. */
public final class ReportPage {
  /** Where the page's style sheet and script are on the class path, for a site that embeds it. */
  public static final String ASSETS = "org/dm1bridge/core/report/assets/";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT);
  private static final int MOST_ROWS = 200;
  private static final int FIELDS_PER_ROW = 8;

  /** How many kinds of finding there are. The places are 0 unless they outnumber the kinds. */
  private record FindingCount(long groups, long places, String noun) {}

  /** A bar, in per cent of the whole. */
  private record Bar(
      String name, String kind, long count, double start, double share, String note) {}

  /** The values of one form or dataset that were not simply mapped, for one reason. */
  private record Detour(
      String fate,
      String from,
      String reason,
      List<FieldName> fields,
      long moreFields,
      long values) {}

  /** The first rows of a table, and how many more there are. */
  private record Rows<T>(List<T> rows, long more, long size) {
    static <T> Rows<T> of(Collection<T> all) {
      return new Rows<>(
          all.stream().limit(MOST_ROWS).toList(), Math.max(0, all.size() - MOST_ROWS), all.size());
    }
  }

  private final Totals totals;
  private final Tally.Details details;
  private final Options options;
  private final SourceLabels labels;
  private final FindingSummary findings;
  private final List<AttritionCause> causes;

  public ReportPage(Totals totals, Tally.Details details, Options options) {
    this.totals = totals;
    this.details = details;
    this.options = options;
    labels = details.labels();
    findings = FindingSummary.of(details);
    causes = AttritionCause.of(totals, details);
  }

  /** A target of {@code --to} as people write it. */
  public static String nameOf(String target) {
    return target.equalsIgnoreCase("redcap") ? "REDCap" : target.toUpperCase(Locale.ROOT);
  }

  public void write(Study study, Instant createdAt, Writer out) throws IOException {
    String target = options.target();
    String script = resource(ASSETS + "report.js");
    PrivacyLists lists = new PrivacyLists(totals, details);
    Map<String, Object> page = new HashMap<>();
    page.put("style", resource(ASSETS + "report.css"));
    page.put("script", script);
    page.put("scriptHash", Base64.getEncoder().encodeToString(DigestUtils.sha256(script)));
    page.put("converted", target != null);
    page.put("target", target == null ? "" : nameOf(target));
    page.put(
        "study",
        Stream.of(study.id(), study.title())
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" · ")));
    page.put("purpose", options.purpose().code());
    page.put("createdAt", TIME.format(createdAt.atOffset(ZoneOffset.UTC)));
    page.put("subjects", totals.subjects());
    page.put("valuesRead", totals.valuesRead());
    page.put("errors", findingCount(Severity.ERROR));
    page.put("warnings", findingCount(Severity.WARNING));
    page.put("notes", findingCount(Severity.INFO));
    page.put(
        "tone",
        totals.hasErrors()
            ? "error"
            : nobodyWritten()
                    || !causes.isEmpty()
                    || !totals.messageOf(Totals.MOSTLY_ANSWERS).isEmpty()
                ? "warning"
                : "good");
    page.put("headline", target == null ? checked() : converted(nameOf(target)));
    page.put("causes", causes);
    page.put("advice", advice());
    page.put("fates", fates());
    page.put("flow", SankeyDiagram.of(details.flows(), labels));
    page.put("findings", findings);
    page.put("attrition", attrition());
    page.put("completeness", Rows.of(completeness()));
    page.put(
        "detours",
        Rows.of(detours(flow -> !details.lost().containsKey(flow) && !Unmapped.isStatus(flow))));
    page.put("lost", Rows.of(detours(details.lost()::containsKey)));
    page.put("statuses", Rows.of(detours(Unmapped::isStatus)));
    page.put("unmapped", totals.unmapped());
    page.put("anyUnmapped", totals.values().getOrDefault(Fate.UNMAPPED, 0L) > 0);
    page.put("mostlyAnswers", totals.messageOf(Totals.MOSTLY_ANSWERS));
    page.put("inputs", Rows.of(details.inputs().entrySet()));
    page.put("outputs", Rows.of(totals.outputs().entrySet()));
    page.put("identifiers", Rows.of(lists.identifiers()));
    page.put("consentFields", Rows.of(lists.consentFields()));
    page.put("mendIdentifiers", lists.privacy("In study.yaml: identifiers and notIdentifiers."));
    page.put("mendConsent", lists.privacy("In study.yaml: consentFields."));
    page.put("mendFreeText", lists.privacy("In study.yaml: freeText: withhold."));
    page.put("mendMap", RemedyMark.of(RemedyPage.MAP, "", "", labels).advice());
    page.put("freeText", Rows.of(lists.freeText()));
    page.put("withholdsFreeText", study.withholdFreeText());
    Mustache.compiler()
        .zeroIsFalse(true)
        .emptyStringIsFalse(true)
        .withFormatter(ReportPage::format)
        .compile(resource("org/dm1bridge/core/report/index.html.mustache"))
        .execute(page, out);
  }

  private static String format(Object value) {
    return value instanceof Long count
        ? String.format(Locale.ROOT, "%,d", count)
        : value instanceof Double length
            ? String.format(Locale.ROOT, "%.1f", length)
            : value.toString();
  }

  private static String resource(String name) throws IOException {
    return IOUtils.resourceToString(name, UTF_8, ReportPage.class.getClassLoader());
  }

  static String counted(long count, String noun) {
    return format(count) + " " + noun + (count == 1 ? "" : "s");
  }

  private FindingCount findingCount(Severity severity) {
    long groups = findings.kinds().getOrDefault(severity, 0L);
    return new FindingCount(
        groups,
        totals.count(severity) > groups ? totals.count(severity) : 0,
        groups == 1 ? "kind" : "kinds");
  }

  private boolean nobodyWritten() {
    return options.target() != null
        && totals.subjects().read() > 0
        && totals.subjects().written() == 0;
  }

  private String checked() {
    return totals.hasErrors()
        ? "The check found " + counted(findingCount(Severity.ERROR).groups(), "error")
        : "The check found no errors";
  }

  private String converted(String target) {
    Totals.Subjects subjects = totals.subjects();
    if (options.strict() && totals.hasErrors()) {
      return "No data was written, because a strict run allows no errors";
    }
    String share = format(subjects.written()) + " of " + counted(subjects.read(), "subject");
    return subjects.read() == 0
        ? "Converted to " + target + ", with no subjects in the input"
        : share + " converted to " + target;
  }

  private String advice() {
    if (!causes.isEmpty() && !(options.strict() && totals.hasErrors())) {
      return totals.hasErrors()
          ? "Look into that first. There are also errors below, to mend at their source."
          : "If that is not what you expect, mend it and convert again.";
    }
    if (totals.hasErrors()) {
      return options.target() == null || options.strict()
          ? "Mend the errors below at their source, and run it again."
          : "Each error below cost only what it names. Mend them at their source, and convert again.";
    }
    long warnings = totals.count(Severity.WARNING);
    return warnings > 0
        ? "Nothing was rejected. Look through the warnings before you hand the data on."
        : "There is nothing to mend.";
  }

  private List<Bar> fates() {
    List<Bar> bars = new ArrayList<>();
    long before = 0;
    for (Fate fate : Fate.values()) {
      long count = totals.values().getOrDefault(fate, 0L);
      bars.add(bar(fate.code(), fate.code(), count, before, totals.valuesRead(), meaning(fate)));
      before += count;
    }
    return bars;
  }

  private static String meaning(Fate fate) {
    return switch (fate) {
      case MAPPED -> "in its proper place";
      case KEPT -> "carried as it was";
      case GENERALISED -> "made less precise";
      case WITHHELD -> "privacy or consent";
      case REJECTED -> "invalid";
      case UNMAPPED -> "no place in the target";
    };
  }

  private static Bar bar(
      String name, String kind, long count, long before, long whole, String note) {
    double percent = 100.0 / Math.max(1, whole);
    return new Bar(name, kind, count, before * percent, count * percent, note);
  }

  private List<Bar> attrition() {
    long read = totals.subjects().read();
    List<Bar> bars = new ArrayList<>(List.of(bar("Read", "place", read, 0, read, "")));
    long left = read;
    for (Map.Entry<String, Long> reason : details.leftOut().entrySet()) {
      left -= reason.getValue();
      List<String> who =
          details.whoLeftOut().getOrDefault(reason.getKey(), List.of()).stream()
              .map(finding -> SubjectName.of(finding).words())
              .toList();
      String note = String.join(", ", who) + (reason.getValue() > who.size() ? " and others" : "");
      bars.add(bar("− " + reason.getKey(), "withheld", reason.getValue(), left, read, note));
    }
    bars.add(bar("Converted", "mapped", totals.subjects().written(), 0, read, ""));
    return bars;
  }

  private List<Bar> completeness() {
    long written = totals.subjects().written();
    return details.subjectsWith().entrySet().stream()
        .map(form -> bar(labels.form(form.getKey()), "mapped", form.getValue(), 0, written, ""))
        .toList();
  }

  /**
   * The values that were not simply mapped, the gravest first. Whole subjects are left to the
   * attrition table.
   */
  private List<Detour> detours(Predicate<Account.Flow> wanted) {
    record Cause(Fate fate, String from, String reason) {}
    Map<Cause, List<Account.Flow>> causes = new LinkedHashMap<>();
    for (Account.Flow flow : details.flows().keySet()) {
      if (flow.fate() != Fate.MAPPED
          && wanted.test(flow)
          && !details.leftOut().containsKey(flow.reason())) {
        Cause cause = new Cause(flow.fate(), flow.from(), flow.reason());
        causes.computeIfAbsent(cause, key -> new ArrayList<>()).add(flow);
      }
    }
    return causes.values().stream()
        .sorted(Comparator.comparing(flows -> flows.get(0).fate(), Comparator.reverseOrder()))
        .map(this::detour)
        .toList();
  }

  private Detour detour(List<Account.Flow> flows) {
    Account.Flow first = flows.get(0);
    List<String> fields =
        flows.stream().map(Account.Flow::field).filter(name -> !name.isEmpty()).distinct().toList();
    return new Detour(
        first.fate().code(),
        labels.form(first.from()),
        first.reason().isEmpty() ? meaning(first.fate()) : first.reason(),
        fields.stream().limit(FIELDS_PER_ROW).map(name -> FieldName.of(name, labels)).toList(),
        Math.max(0, fields.size() - FIELDS_PER_ROW),
        flows.stream().mapToLong(details.flows()::get).sum());
  }
}

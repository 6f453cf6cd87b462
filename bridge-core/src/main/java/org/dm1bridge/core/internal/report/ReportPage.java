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
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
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
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Names;

/** Writes index.html: one page that needs no other file and no network. */
public final class ReportPage {
  /** Where the page's style sheet and script are on the class path, for a site that embeds it. */
  public static final String ASSETS = "org/dm1bridge/core/report/assets/";

  private static final int MOST_ROWS = 200;
  private static final int FIELDS_PER_ROW = 12;

  private record Pair(Object name, Object value) {}

  /**
   * Findings, counted as the terminal counts them. The places are 0 unless they outnumber the
   * groups.
   */
  private record FindingCount(long groups, long places) {}

  /** A bar, in per cent of the whole. */
  private record Bar(
      String name, String kind, long count, double start, double share, String note) {}

  /** The values of one form or dataset that were not simply mapped, for one reason. */
  private record Detour(String fate, String from, String reason, String fields, long values) {}

  /** The first rows of a table, and how many more there are. */
  private record Rows<T>(List<T> rows, long more, long size) {
    static <T> Rows<T> of(List<T> all) {
      return new Rows<>(
          all.stream().limit(MOST_ROWS).toList(), Math.max(0, all.size() - MOST_ROWS), all.size());
    }
  }

  private final Totals totals;
  private final Tally.Details details;
  private final Options options;

  public ReportPage(Totals totals, Tally.Details details, Options options) {
    this.totals = totals;
    this.details = details;
    this.options = options;
  }

  /** A target of {@code --to} as people write it. */
  public static String nameOf(String target) {
    return target.equalsIgnoreCase("redcap") ? "REDCap" : target.toUpperCase(Locale.ROOT);
  }

  public void write(Study study, Instant createdAt, Writer out) throws IOException {
    String target = options.target();
    String script = resource(ASSETS + "report.js");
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
    page.put(
        "createdAt",
        DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT)
            .format(createdAt.atOffset(ZoneOffset.UTC)));
    page.put("subjects", totals.subjects());
    page.put("valuesRead", totals.valuesRead());
    page.put("errors", findingCount(Severity.ERROR));
    page.put("warnings", findingCount(Severity.WARNING));
    page.put("notes", findingCount(Severity.INFO));
    page.put("tone", totals.hasErrors() ? "error" : nobodyWritten() ? "warning" : "good");
    page.put("headline", target == null ? checked() : converted(nameOf(target)));
    page.put("advice", advice());
    page.put("fates", fates());
    page.put("flow", SankeyDiagram.of(details.flows()));
    page.put("findings", FindingSummary.of(totals.findings()));
    page.put("attrition", attrition());
    page.put("completeness", Rows.of(completeness()));
    page.put("detours", Rows.of(detours()));
    page.put("inputs", pairs(details.inputs()));
    page.put("outputs", pairs(totals.outputs()));
    page.put("identifiers", pairs(details.identifiers()));
    page.put("freeText", pairs(totals.freeText()));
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

  public static String someOf(List<String> names, int most) {
    return Names.someOf(names, most);
  }

  public static String bodyOf(String page) {
    return page.substring(page.indexOf("<div class=\"report\">"), page.lastIndexOf("</main>"));
  }

  private static String counted(long count, String noun) {
    return format(count) + " " + noun + (count == 1 ? "" : "s");
  }

  private FindingCount findingCount(Severity severity) {
    long groups =
        totals.findings().stream().filter(group -> group.first().severity() == severity).count();
    return new FindingCount(groups, totals.count(severity) > groups ? totals.count(severity) : 0);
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
    return subjects.read() == 0
        ? "Converted to " + target + ", with no subjects in the input"
        : format(subjects.written())
            + " of "
            + counted(subjects.read(), "subject")
            + " converted to "
            + target;
  }

  private String advice() {
    if (totals.hasErrors()) {
      return options.target() == null || options.strict()
          ? "Mend the errors below at their source, and run it again."
          : "Each error below cost only what it names. Mend them at their source, and convert again.";
    }
    long warnings = totals.count(Severity.WARNING);
    return nobodyWritten()
        ? "Every subject was withheld. The reasons are below."
        : warnings > 0
            ? "Nothing was rejected. Look through the warnings before you hand the data on."
            : "There is nothing to mend.";
  }

  private List<Bar> fates() {
    List<Bar> bars = new ArrayList<>();
    long before = 0;
    for (Map.Entry<Fate, Long> fate : totals.values().entrySet()) {
      bars.add(
          bar(
              fate.getKey().code(),
              fate.getKey().code(),
              fate.getValue(),
              before,
              totals.valuesRead(),
              meaning(fate.getKey())));
      before += fate.getValue();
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
      List<String> who = details.whoLeftOut().getOrDefault(reason.getKey(), List.of());
      bars.add(
          bar(
              "− " + reason.getKey(),
              "withheld",
              reason.getValue(),
              left,
              read,
              String.join(", ", who) + (reason.getValue() > who.size() ? " and others" : "")));
    }
    bars.add(bar("Converted", "mapped", totals.subjects().written(), 0, read, ""));
    return bars;
  }

  private List<Bar> completeness() {

    long written = totals.subjects().written();
    return details.subjectsWith().entrySet().stream()
        .map(form -> bar(form.getKey(), "mapped", form.getValue(), 0, written, ""))
        .toList();
  }

  /**
   * The values that were not simply mapped, the gravest first. Whole subjects are left to the
   * attrition table.
   */
  private List<Detour> detours() {
    record Cause(Fate fate, String from, String reason) {}
    Map<Cause, List<Map.Entry<Account.Flow, Long>>> causes =
        details.flows().entrySet().stream()
            .filter(
                flow ->
                    flow.getKey().fate() != Fate.MAPPED
                        && !details.leftOut().containsKey(flow.getKey().reason()))
            .collect(
                Collectors.groupingBy(
                    flow ->
                        new Cause(
                            flow.getKey().fate(), flow.getKey().from(), flow.getKey().reason()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return causes.entrySet().stream()
        .sorted(Comparator.comparing(cause -> cause.getKey().fate(), Comparator.reverseOrder()))
        .map(
            cause ->
                new Detour(
                    cause.getKey().fate().code(),
                    cause.getKey().from(),
                    cause.getKey().reason().isEmpty()
                        ? meaning(cause.getKey().fate())
                        : cause.getKey().reason(),
                    Names.someOf(
                        cause.getValue().stream()
                            .map(flow -> flow.getKey().field())
                            .filter(field -> !field.isEmpty())
                            .distinct()
                            .toList(),
                        FIELDS_PER_ROW),
                    cause.getValue().stream().mapToLong(Map.Entry::getValue).sum()))
        .toList();
  }

  private static Rows<Pair> pairs(Map<?, ?> values) {
    return Rows.of(
        values.entrySet().stream()
            .map(entry -> new Pair(entry.getKey(), entry.getValue()))
            .toList());
  }
}

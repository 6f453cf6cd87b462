package org.dm1bridge.cdisc.internal.trialdesign;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmCodes;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** Converts what a row of trial-summary.csv selects into TS values, as its {@code convert} says. */
final class SummaryConverter {
  static final List<String> CONVERTERS =
      List.of(
          "text",
          "number",
          "code",
          "coded",
          "country",
          "duration",
          "shortest",
          "longest",
          "count",
          "yes",
          "yes-no",
          "boolean",
          "one",
          "several",
          "sex",
          "enrolment");
  private final UsdmPathSelector selector;
  private final UsdmCodes codes;
  private final List<TableRow> timeUnits;
  private final DesignReporter reporter;

  SummaryConverter(UsdmPathSelector selector, MappingFiles files, DesignReporter reporter) {
    this.selector = selector;
    this.reporter = reporter;
    codes = new UsdmCodes(files);
    timeUnits = files.rows("protocol/time-units.csv");
  }

  List<SummaryValue> of(TableRow row, List<UsdmNode> found) {
    String convert = row.get("convert");

    List<SummaryValue> values =
        switch (convert) {
          case "count" -> List.of(SummaryValue.text(String.valueOf(found.size())));
          case "yes" -> found.isEmpty() ? List.of() : List.of(answer(true, evidence(found)));
          case "yes-no" -> List.of(answer(!found.isEmpty(), evidence(found)));
          case "one" -> List.of(answer(found.size() == 1));
          case "several" -> List.of(answer(found.size() > 1));
          case "shortest", "longest" -> extreme(row, found, convert.equals("shortest"));
          case "sex" -> sexes(row, found);
          default -> found.stream().map(node -> single(row, node)).toList();
        };
    return values.stream().filter(value -> !value.value().isEmpty()).toList();
  }

  private List<SummaryValue> extreme(TableRow row, List<UsdmNode> found, boolean shortest) {
    List<SummaryValue> sorted =
        found.stream()
            .map(quantity -> duration(row, quantity))
            .filter(value -> MainTimeline.parse(value.value()) != null)
            .sorted(
                Comparator.comparing(
                    value -> Objects.requireNonNull(MainTimeline.parse(value.value()))))
            .toList();
    return sorted.isEmpty() ? sorted : List.of(sorted.get(shortest ? 0 : sorted.size() - 1));
  }

  private List<SummaryValue> sexes(TableRow row, List<UsdmNode> found) {
    List<SummaryValue> sexes = found.stream().map(sex -> term(row, sex)).toList();
    boolean both = sexes.stream().map(SummaryValue::value).distinct().count() > 1;
    return both ? List.of(fixedTerm("SEXPOP", "BOTH", found.toArray(UsdmNode[]::new))) : sexes;
  }

  /** An indicator carries the whole meaning of a code that made it true, but not of an object. */
  private static UsdmNode[] evidence(List<UsdmNode> found) {
    return found.stream().filter(node -> node.type().equals("Code")).toArray(UsdmNode[]::new);
  }

  private SummaryValue single(TableRow row, UsdmNode node) {
    UsdmNode shown =
        node.standard().has("decode") || !node.value().isEmpty()
            ? node
            : node.firstOf("text", "label", "name", "code");
    return switch (row.get("convert")) {
      case "number" -> SummaryValue.text(node.number(), node);
      case "boolean" -> answer(node.value().equals("true"), node);
      case "code" -> term(row, node);
      case "country" -> country(node.get("code"), node);
      case "duration" -> duration(row, node);
      case "enrolment" -> enrolment(node);
      case "coded" -> {
        UsdmNode code =
            row.get("code").isEmpty()
                ? node
                : selector.select(node, row.get("code")).stream()
                    .findFirst()
                    .orElse(UsdmNode.none());
        UsdmNode name = node.has("label") || code.isEmpty() ? shown : code;
        yield new SummaryValue(
            name.text(),
            code.get("code"),
            codes.sdtmName(code),
            code.get("codeSystemVersion"),
            List.of(name, code));
      }
      default ->
          new SummaryValue(
              node.text(),
              cell(row, "code", node),
              cell(row, "reference", node),
              "",
              List.of(shown));
    };
  }

  /** A cell holds a constant in single quotes, or a path from the node. */
  private String cell(TableRow row, String header, UsdmNode from) {
    String cell = row.get(header);
    return cell.isEmpty() || cell.startsWith("'")
        ? cell.replace("'", "")
        : selector.select(from, cell).stream().map(UsdmNode::text).findFirst().orElse("");
  }

  private static SummaryValue answer(boolean yes, UsdmNode... from) {
    return fixedTerm("NY", yes ? "Y" : "N", from);
  }

  private static SummaryValue fixedTerm(String codelist, String value, UsdmNode... from) {
    return SummaryValue.term(Objects.requireNonNull(Codelists.get(codelist).term(value)), from);
  }

  static SummaryValue country(String code, UsdmNode... from) {
    String alpha3 =
        Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA2).contains(code)
            ? new Locale("", code).getISO3Country()
            : code;
    return new SummaryValue(alpha3, alpha3, "ISO 3166", "", List.of(from));
  }

  /** The codelist's term for a code. The decode is tried only if the list lacks the code. */
  private SummaryValue term(TableRow row, UsdmNode node) {
    Codelist list = Codelists.get(row.get("codes"));
    Codelist.Term term =
        list.termWithCode(Objects.toString(codes.toFhir(node, list.id()).getCode(), ""));
    boolean unit = list.id().equals("UNIT");
    if (term == null) {
      term = unit ? list.term(node.text()) : list.match(node.text());
    }
    if (term != null) {
      return SummaryValue.term(term, node);
    }
    String message =
        "The codelist %s has no term for this code of the protocol, so TS holds its decode."
            .formatted(list.id());
    Finding finding = Finding.warning("not-in-terminology", message).in(row.get("parameter"));
    reporter.report(
        finding.quoting((node.standard().get("code") + " " + node.text()).strip()), node);
    return SummaryValue.text(unit ? node.text() : node.text().toUpperCase(Locale.ROOT), node);
  }

  private SummaryValue duration(TableRow row, UsdmNode quantity) {
    String name = quantity.one("unit").text();
    for (TableRow unit : timeUnits) {
      if (quantity.has("value")
          && (unit.get("code").equals(quantity.codeOf("unit"))
              || unit.get("name").equalsIgnoreCase(name)
              || (unit.get("name") + "s").equalsIgnoreCase(name))) {
        String duration = unit.get("duration").replace("{}", quantity.one("value").number());
        return SummaryValue.text(duration, quantity).in(SummaryValue.ISO_8601);
      }
    }
    String message =
        "TS wants one duration here, and the protocol gives a range, or a number without a unit of time. The value was left out.";
    Finding finding = Finding.warning("not-a-duration", message).in(row.get("parameter"));
    reporter.report(finding.quoting((quantity.get("value") + " " + name).strip()), quantity);
    return SummaryValue.text("");
  }

  /** The population's number or range; else the sum of its cohorts', if each has one. */
  private static SummaryValue enrolment(UsdmNode population) {
    List<UsdmNode> planned =
        (population.has("plannedEnrollmentNumber")
                ? List.of(population)
                : population.all("cohorts"))
            .stream().map(group -> group.one("plannedEnrollmentNumber")).toList();
    String least = sum(planned, "minValue");
    String most = sum(planned, "maxValue");
    return SummaryValue.text(
        least.isEmpty() || most.isEmpty() ? "" : least.equals(most) ? least : least + "-" + most,
        planned.toArray(UsdmNode[]::new));
  }

  private static String sum(List<UsdmNode> planned, String end) {
    List<String> numbers =
        planned.stream().map(size -> (size.has(end) ? size.one(end) : size).get("value")).toList();
    return numbers.contains("")
        ? ""
        : numbers.stream()
            .map(BigDecimal::new)
            .reduce(BigDecimal::add)
            .map(total -> total.stripTrailingZeros().toPlainString())
            .orElse("");
  }
}

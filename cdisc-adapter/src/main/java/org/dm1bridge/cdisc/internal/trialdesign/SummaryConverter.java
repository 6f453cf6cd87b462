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

/**
 * Makes the values of a TS parameter from what its row selects, as the row's {@code convert} says.
 */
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
  private final DesignReporter notes;

  SummaryConverter(UsdmPathSelector selector, MappingFiles files, DesignReporter notes) {
    this.selector = selector;
    this.notes = notes;
    codes = new UsdmCodes(files);
    timeUnits = files.rows("protocol/time-units.csv");
  }

  List<SummaryValue> of(TableRow row, List<UsdmNode> found) {
    String convert = row.get("convert");
    UsdmNode[] all = found.toArray(UsdmNode[]::new);
    List<SummaryValue> values =
        switch (convert) {
          case "count" -> List.of(SummaryValue.text(String.valueOf(found.size())));
          case "yes" -> found.isEmpty() ? List.of() : List.of(answer(true, evidence(found)));
          case "yes-no" -> List.of(answer(!found.isEmpty(), evidence(found)));
          case "one" -> List.of(answer(found.size() == 1));
          case "several" -> List.of(answer(found.size() > 1));
          case "shortest", "longest" -> {
            List<SummaryValue> sorted =
                found.stream()
                    .map(one -> duration(row, one))
                    .filter(one -> MainTimeline.parse(one.value()) != null)
                    .sorted(
                        Comparator.comparing(
                            one -> Objects.requireNonNull(MainTimeline.parse(one.value()))))
                    .toList();
            yield sorted.isEmpty()
                ? sorted
                : List.of(sorted.get(convert.equals("shortest") ? 0 : sorted.size() - 1));
          }
          case "sex" -> {
            List<SummaryValue> sexes = found.stream().map(one -> term(row, one)).toList();
            yield sexes.stream().map(SummaryValue::value).distinct().count() > 1
                ? List.of(
                    SummaryValue.term(
                        Objects.requireNonNull(Codelists.get("SEXPOP").term("BOTH")), all))
                : sexes;
          }
          default -> found.stream().map(one -> single(row, one)).toList();
        };
    return values.stream().filter(one -> !one.value().isEmpty()).toList();
  }

  /** Of what made an indicator true, only a code is wholly said by it. */
  private static UsdmNode[] evidence(List<UsdmNode> found) {
    return found.stream().filter(one -> one.type().equals("Code")).toArray(UsdmNode[]::new);
  }

  private SummaryValue single(TableRow row, UsdmNode node) {
    UsdmNode shown =
        node.standard().has("decode") || !node.value().isEmpty()
            ? node
            : node.first("text", "label", "name", "code");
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

  private String cell(TableRow row, String header, UsdmNode from) {
    String cell = row.get(header);
    return cell.isEmpty() || cell.startsWith("'")
        ? cell.replace("'", "")
        : selector.select(from, cell).stream().map(UsdmNode::text).findFirst().orElse("");
  }

  private static SummaryValue answer(boolean yes, UsdmNode... from) {
    return SummaryValue.term(
        Objects.requireNonNull(Codelists.get("NY").term(yes ? "Y" : "N")), from);
  }

  static SummaryValue country(String code, UsdmNode... from) {
    String alpha3 =
        Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA2).contains(code)
            ? new Locale("", code).getISO3Country()
            : code;
    return new SummaryValue(alpha3, alpha3, "ISO 3166", "", List.of(from));
  }

  /**
   * The submission value of a code. A decode is none, so it counts only where the code is not in
   * the list.
   */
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
    notes.report(
        Finding.warning(
                "not-in-terminology",
                "The codelist "
                    + list.id()
                    + " has no term for this code of the protocol, so TS holds its decode.")
            .in(row.get("parameter"))
            .quoting((node.standard().get("code") + " " + node.text()).strip()),
        node);
    return SummaryValue.text(unit ? node.text() : node.text().toUpperCase(Locale.ROOT), node);
  }

  private SummaryValue duration(TableRow row, UsdmNode quantity) {
    String name = quantity.one("unit").text();
    for (TableRow unit : timeUnits) {
      if (quantity.has("value")
          && (unit.get("code").equals(quantity.codeOf("unit"))
              || unit.get("name").equalsIgnoreCase(name)
              || (unit.get("name") + "s").equalsIgnoreCase(name))) {
        return SummaryValue.text(
                unit.get("duration").replace("{}", quantity.one("value").number()), quantity)
            .in(SummaryValue.ISO_8601);
      }
    }
    notes.report(
        Finding.warning(
                "not-a-duration",
                "TS wants one duration here, and the protocol gives a range, or a number without a unit of time. The value was left out.")
            .in(row.get("parameter"))
            .quoting((quantity.get("value") + " " + name).strip()),
        quantity);
    return SummaryValue.text("");
  }

  /** The population's number or range; else the sum of its cohorts', if each has one. */
  private static SummaryValue enrolment(UsdmNode population) {
    List<UsdmNode> planned =
        (population.has("plannedEnrollmentNumber")
                ? List.of(population)
                : population.all("cohorts"))
            .stream().map(one -> one.one("plannedEnrollmentNumber")).toList();
    String least = sum(planned, "minValue");
    String most = sum(planned, "maxValue");
    return SummaryValue.text(
        least.isEmpty() || most.isEmpty() ? "" : least.equals(most) ? least : least + "-" + most,
        planned.toArray(UsdmNode[]::new));
  }

  private static String sum(List<UsdmNode> planned, String end) {
    List<String> numbers =
        planned.stream().map(one -> (one.has(end) ? one.one(end) : one).get("value")).toList();
    return numbers.contains("")
        ? ""
        : numbers.stream()
            .map(BigDecimal::new)
            .reduce(BigDecimal::add)
            .map(total -> total.stripTrailingZeros().toPlainString())
            .orElse("");
  }
}

package org.dm1bridge.cdisc.internal.trialdesign;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.protocol.usdm.Codes;
import org.dm1bridge.cdisc.internal.protocol.usdm.Node;
import org.dm1bridge.cdisc.internal.protocol.usdm.Usdm;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.internal.finding.Finding;
import org.dm1bridge.core.internal.table.MappingFiles;
import org.dm1bridge.core.internal.table.TableRow;

/**
 * Makes the values of a TS parameter from what its row selects, as the row's {@code convert} says.
 */
final class ParameterValues {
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
  private final Selector selector;
  private final Codes codes;
  private final List<TableRow> timeUnits;
  private final Notes notes;

  ParameterValues(Selector selector, MappingFiles files, Notes notes) {
    this.selector = selector;
    this.notes = notes;
    codes = new Codes(files);
    timeUnits = files.rows("protocol/time-units.csv");
  }

  List<Parameter> of(TableRow row, List<Node> found) {
    String convert = row.get("convert");
    Node[] all = found.toArray(Node[]::new);
    List<Parameter> values =
        switch (convert) {
          case "count" -> List.of(Parameter.text(String.valueOf(found.size())));
          case "yes" -> found.isEmpty() ? List.of() : List.of(answer(true, evidence(found)));
          case "yes-no" -> List.of(answer(!found.isEmpty(), evidence(found)));
          case "one" -> List.of(answer(found.size() == 1));
          case "several" -> List.of(answer(found.size() > 1));
          case "shortest", "longest" -> {
            List<Parameter> sorted =
                found.stream()
                    .map(one -> duration(row, one))
                    .filter(one -> Schedule.parse(one.value()) != null)
                    .sorted(
                        Comparator.comparing(
                            one -> Objects.requireNonNull(Schedule.parse(one.value()))))
                    .toList();
            yield sorted.isEmpty()
                ? sorted
                : List.of(sorted.get(convert.equals("shortest") ? 0 : sorted.size() - 1));
          }
          case "sex" -> {
            List<Parameter> sexes = found.stream().map(one -> term(row, one)).toList();
            yield sexes.stream().map(Parameter::value).distinct().count() > 1
                ? List.of(
                    Parameter.term(
                        Objects.requireNonNull(Codelists.get("SEXPOP").term("BOTH")), all))
                : sexes;
          }
          default -> found.stream().map(one -> single(row, one)).toList();
        };
    return values.stream().filter(one -> !one.value().isEmpty()).toList();
  }

  /** Of what made an indicator true, only a code is wholly said by it. */
  private static Node[] evidence(List<Node> found) {
    return found.stream().filter(one -> one.type().equals("Code")).toArray(Node[]::new);
  }

  private Parameter single(TableRow row, Node node) {
    Node shown =
        node.standard().has("decode") || !node.value().isEmpty()
            ? node
            : node.first("text", "label", "name", "code");
    return switch (row.get("convert")) {
      case "number" -> Parameter.text(Usdm.number(node.value()), node);
      case "boolean" -> answer(node.value().equals("true"), node);
      case "code" -> term(row, node);
      case "country" -> country(node.get("code"), node);
      case "duration" -> duration(row, node);
      case "enrolment" -> enrolment(node);
      case "coded" -> {
        Node code =
            row.get("code").isEmpty()
                ? node
                : selector.select(node, row.get("code")).stream().findFirst().orElse(Node.none());
        Node name = node.has("label") || code.isEmpty() ? shown : code;
        yield new Parameter(
            name.text(),
            code.get("code"),
            codes.sdtmName(code),
            code.get("codeSystemVersion"),
            List.of(name, code));
      }
      default ->
          new Parameter(
              node.text(),
              cell(row, "code", node),
              cell(row, "reference", node),
              "",
              List.of(shown));
    };
  }

  private String cell(TableRow row, String header, Node from) {
    String cell = row.get(header);
    return cell.isEmpty() || cell.startsWith("'")
        ? cell.replace("'", "")
        : selector.select(from, cell).stream().map(Node::text).findFirst().orElse("");
  }

  private static Parameter answer(boolean yes, Node... from) {
    return Parameter.term(Objects.requireNonNull(Codelists.get("NY").term(yes ? "Y" : "N")), from);
  }

  static Parameter country(String code, Node... from) {
    String alpha3 =
        Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA2).contains(code)
            ? new Locale("", code).getISO3Country()
            : code;
    return new Parameter(alpha3, alpha3, "ISO 3166", "", List.of(from));
  }

  /**
   * The submission value of a code. A decode is none, so it counts only where the code is not in
   * the list.
   */
  private Parameter term(TableRow row, Node node) {
    Codelist list = Codelists.get(row.get("codes"));
    Codelist.Term term =
        list.termWithCode(Objects.toString(codes.toFhir(node, list.id()).getCode(), ""));
    boolean unit = list.id().equals("UNIT");
    if (term == null) {
      term = unit ? list.term(node.text()) : list.match(node.text());
    }
    if (term != null) {
      return Parameter.term(term, node);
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
    return Parameter.text(unit ? node.text() : node.text().toUpperCase(Locale.ROOT), node);
  }

  private Parameter duration(TableRow row, Node quantity) {
    String name = quantity.one("unit").text();
    for (TableRow unit : timeUnits) {
      if (quantity.has("value")
          && (unit.get("code").equals(quantity.codeOf("unit"))
              || unit.get("name").equalsIgnoreCase(name)
              || (unit.get("name") + "s").equalsIgnoreCase(name))) {
        return Parameter.text(
                unit.get("duration").replace("{}", Usdm.number(quantity.get("value"))), quantity)
            .in(Parameter.ISO_8601);
      }
    }
    notes.report(
        Finding.warning(
                "not-a-duration",
                "TS wants one duration here, and the protocol gives a range, or a number without a unit of time. The value was left out.")
            .in(row.get("parameter"))
            .quoting((quantity.get("value") + " " + name).strip()),
        quantity);
    return Parameter.text("");
  }

  /** The population's number or range; else the sum of its cohorts', if each has one. */
  private static Parameter enrolment(Node population) {
    List<Node> planned =
        (population.has("plannedEnrollmentNumber")
                ? List.of(population)
                : population.all("cohorts"))
            .stream().map(one -> one.one("plannedEnrollmentNumber")).toList();
    String least = sum(planned, "minValue");
    String most = sum(planned, "maxValue");
    return Parameter.text(
        least.isEmpty() || most.isEmpty() ? "" : least.equals(most) ? least : least + "-" + most,
        planned.toArray(Node[]::new));
  }

  private static String sum(List<Node> planned, String end) {
    List<String> numbers =
        planned.stream().map(one -> (one.has(end) ? one.one(end) : one).get("value")).toList();
    return numbers.contains("")
        ? ""
        : numbers.stream()
            .map(BigDecimal::new)
            .reduce(BigDecimal::add)
            .map(total -> Usdm.number(total.toPlainString()))
            .orElse("");
  }
}

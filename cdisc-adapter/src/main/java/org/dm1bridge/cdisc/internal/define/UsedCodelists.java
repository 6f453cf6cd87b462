package org.dm1bridge.cdisc.internal.define;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.DatasetLayout;
import org.dm1bridge.cdisc.internal.dataset.NumberText;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Choice;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Dictionary;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;

/** Makes the codelists of define.xml, and notes the dictionaries that it refers to. */
final class UsedCodelists {
  private static final int LONGEST_IN_NAME = 30;

  /**
   * A list of terms.
   *
   * @param code its NCI code, or "" if it is not CDISC's
   * @param ordered whether the terms' order is a form's
   */
  record UsedCodelist(
      String oid,
      String name,
      String dataType,
      String code,
      boolean decoded,
      boolean ordered,
      List<Term> terms) {}

  /** A term's code is "" if it is not CDISC's. */
  record Term(String value, String code, String decode) {}

  final List<UsedCodelist> all = new ArrayList<>();

  /** Each with whether any variable holds a term of it. */
  final Map<Dictionary, Boolean> dictionaries = new LinkedHashMap<>();

  private final List<Dictionary> known;
  private final Map<List<Term>, String> ofSameChoices = new HashMap<>();

  UsedCodelists(List<Dictionary> known) {
    this.known = known;
  }

  /** The OID of a variable's dictionary, or of a list of the terms that it uses, or "". */
  String ofVariable(DatasetLayout layout, Column column, boolean isTopic) {
    Dataset dataset = layout.dataset();
    for (Dictionary dictionary : known) {
      if (dictionary.fills(dataset, column)) {
        dictionaries.merge(
            dictionary, !layout.survey().extent(column).isEmpty(), Boolean::logicalOr);
        return oid(dictionary);
      }
    }
    List<String> values =
        column.name().equals("DOMAIN") ? List.of(dataset.domain()) : layout.survey().values(column);
    // A codelist of results cannot describe a variable that also holds measurements.
    if (values.isEmpty()
        || (column.name().endsWith("STRESC") && values.stream().anyMatch(NumberText::isNumber))) {
      return "";
    }
    List<Codelist> lists =
        column.name().equals("DOMAIN") ? List.of(Codelists.get("DOMAIN")) : Codelists.of(column);
    // A result that is no CDISC term may be free text, which define.xml must not repeat.
    if ((column.name().endsWith("STRESC") || column.name().endsWith("ORRES"))
        && !areTerms(values, lists)) {
      return "";
    }
    Map<String, String> labels = new HashMap<>();
    if (isTopic) {
      layout.survey().topics().forEach(topic -> labels.put(topic.code(), topic.label()));
    }
    if (isTopic && lists.isEmpty()) {
      lists =
          values.stream()
              .map(Codelists::ofInstrumentTest)
              .filter(Objects::nonNull)
              .distinct()
              .toList();
    }
    // A variable with several CDISC lists gets the code of none, but its terms keep theirs.
    List<Codelist> used =
        lists.stream()
            .filter(list -> values.stream().anyMatch(value -> list.term(value) != null))
            .toList();
    Codelist standard =
        used.size() == 1 ? used.get(0) : used.isEmpty() && !lists.isEmpty() ? lists.get(0) : null;
    if (standard != null
        && column.codelists().isEmpty()
        && !standard.extensible()
        && values.stream().map(standard::term).anyMatch(Objects::isNull)) {
      standard = null;
    }
    List<Term> terms =
        values.stream()
            .map(value -> new Term(value, nciCode(value, used), labels.getOrDefault(value, value)))
            .toList();
    String variable = dataset.name() + "." + column.name();
    String oid = "CL." + variable;
    String name = (standard == null ? column.label() : standard.name()) + " (" + variable + ")";
    String code = standard == null ? "" : standard.code();
    all.add(new UsedCodelist(oid, name, "text", code, isTopic, false, terms));
    return oid;
  }

  /**
   * The OID of a list of a form's choices. Values with the same choices share one.
   *
   * @param value the name of the first value that uses it
   * @param cell what the variable holds of a choice
   */
  String ofChoices(String value, List<Choice> choices, Function<Choice, String> cell) {
    Map<String, Set<String>> decodes = new LinkedHashMap<>();
    for (Choice choice : choices) {
      decodes
          .computeIfAbsent(cell.apply(choice), first -> new LinkedHashSet<>())
          .add(choice.decode());
    }
    Codelist yesOrNo = Codelists.get("NY");
    boolean standard =
        choices.stream()
            .allMatch(
                choice ->
                    yesOrNo.term(choice.result()) != null
                        && !choice.result().equals(choice.decode()));
    List<Term> terms = new ArrayList<>();
    decodes.forEach(
        (text, meanings) ->
            terms.add(
                new Term(
                    text,
                    standard ? nciCode(text, List.of(yesOrNo)) : "",
                    String.join(" / ", meanings))));
    return ofSameChoices.computeIfAbsent(
        terms,
        first -> {
          boolean decoded = terms.stream().anyMatch(term -> !term.value().equals(term.decode()));
          String span =
              StringUtils.abbreviate(terms.get(0).decode(), LONGEST_IN_NAME)
                  + (terms.size() == 1
                      ? ""
                      : " ... "
                          + StringUtils.abbreviate(
                              terms.get(terms.size() - 1).decode(), LONGEST_IN_NAME));
          all.add(
              new UsedCodelist(
                  "CL." + value,
                  (standard ? yesOrNo.name() : span) + " (" + value + ")",
                  dataType(choices, cell),
                  standard ? yesOrNo.code() : "",
                  decoded,
                  true,
                  terms));
          return "CL." + value;
        });
  }

  static String dataType(List<Choice> choices, Function<Choice, String> cell) {
    return choices.stream().map(cell).allMatch(NumberText::isInteger) ? "integer" : "text";
  }

  static String oid(Dictionary dictionary) {
    return "CL." + dictionary.name().toUpperCase(Locale.ROOT);
  }

  private static boolean areTerms(List<String> values, List<Codelist> lists) {
    return values.stream()
        .allMatch(value -> lists.stream().anyMatch(list -> list.term(value) != null));
  }

  private static String nciCode(String value, List<Codelist> lists) {
    return lists.stream()
        .map(list -> list.term(value))
        .filter(Objects::nonNull)
        .map(Codelist.Term::code)
        .findFirst()
        .orElse("");
  }
}

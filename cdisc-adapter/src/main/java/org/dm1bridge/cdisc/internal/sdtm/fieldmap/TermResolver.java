package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import com.google.common.base.Suppliers;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.cdash.CollectedTerms;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** Turns a choice's label or a typed text into the value of a variable. Thread-safe. */
final class TermResolver {
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?:[<>]=?)?-?(?:\\d+,(?:\\d{1,2}|\\d{4,})|0,\\d+)");
  private static final Pattern MAY_BE_THOUSANDS =
      Pattern.compile("[1-9]\\d{0,2}\\.\\d00|[1-9]\\d\\d?\\.\\d\\d0");
  private static final Pattern THREE_DECIMALS = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}");
  private static final int MOST_LISTED = 12;

  private final TopicResolver topics;
  private final UnitTable units;
  private final FormWords words;
  private final Memoizer<String, String> unitNames = new Memoizer<>(this::unitName);
  private final Supplier<ChoiceTerms> vocabulary;
  private final Memoizer<List<String>, Optional<String>> translations;

  TermResolver(TopicResolver topics, UnitTable units, FormWords words, MappingFiles files) {
    vocabulary = Suppliers.memoize(() -> new ChoiceTerms(files));
    translations =
        new Memoizer<>(
            asked -> Optional.ofNullable(vocabulary.get().termOf(asked.get(0), asked.get(1))));
    this.topics = topics;
    this.units = units;
    this.words = words;
  }

  /**
   * The value that a text gives the claim's variable. It is null if the text says nothing there, as
   * "None" does for a term.
   *
   * @param coding the code that goes with the text, if any
   * @throws InvalidValueException if the variable does not take it
   */
  @Nullable Term resolve(Claim claim, String text, @Nullable Coding coding)
      throws InvalidValueException {
    boolean typed = !claim.field().isNumber() && claim.field().choices().isEmpty();
    if (typed && (claim.is("ORRES") || claim.is("DOSE")) && mayBeThousands(text, claim)) {
      throw new InvalidValueException(
          "invalid-number", "The point in this typed number may mark decimals or thousands.");
    }
    if (claim.isTopic()
        && claim.domain().isFindings()
        && coding == null
        && words.isUnclearTest(text)) {
      return Term.of(text);
    }
    if (claim.isTopic()) {
      Topic topic = topics.named(claim.domain(), text, coding);
      boolean nothing =
          coding == null
              && words.isNoTerm(text)
              && !topic.cells().containsKey(claim.domain().template().prefix() + "TEST");
      Map<String, String> cells = new HashMap<>(topic.cells());
      if (typed
          && claim.domain().isFindings()
          && !text.isEmpty()
          && cells.values().stream().noneMatch(text::equalsIgnoreCase)
          && !topic.name().equals(text)) {
        // A reader can then check what the typed name was taken for.
        cells.put(claim.labelQualifier(), text);
      }
      return nothing ? null : new Term(topic.name(), cells);
    }
    if (claim.is("ORRES") && coding != null && claim.domain().variable("--RESCD") != null) {
      String prefix = claim.domain().template().prefix();
      return new Term(
          text, Map.of(prefix + "RESCD", coding.getCode(), prefix + "RESSYS", coding.getSystem()));
    }
    if (claim.variable().format().equals("duration")) {
      return Term.of(Durations.iso(claim, text, unit(claim.row().unit())));
    }
    if (claim.variable().isNumber()) {
      String number =
          claim.name().endsWith("CD") && coding != null ? coding.getCode() : withPoint(text);
      return number(claim, number);
    }
    if (claim.is("ORRES") || claim.is("ORNRLO") || claim.is("ORNRHI")) {
      return Term.of(withPoint(text));
    }
    if (claim.is("ORRESU") || claim.is("DOSU") || claim.is("STRESU")) {
      return Term.of(unit(text));
    }
    String term = controlled(claim, text);
    return term.isEmpty() ? null : Term.of(term);
  }

  /**
   * Three decimals are rare where they end in zeros, and in a count of cells for each microlitre.
   */
  private boolean mayBeThousands(String text, Claim claim) {
    return text.indexOf('.') > 0
        && (MAY_BE_THOUSANDS.matcher(text).matches()
            || (THREE_DECIMALS.matcher(text).matches()
                && unit(claim.row().unit()).equals("10^6/L")));
  }

  /** CDISC's spelling of a unit, else the text. */
  String unit(String text) {
    return text.isEmpty() ? text : unitNames.get(text);
  }

  private String unitName(String text) {
    // Raised digits, as in kg/m², become plain ones.
    String plain =
        Normalizer.normalize(text.replaceAll("(?<=10)(?=[⁰¹²³⁴-⁹])", "^"), Normalizer.Form.NFKC);
    UnitTable.Unit known = units.find(text);
    known = known != null ? known : units.find(plain);
    known =
        known != null
            ? known
            : units.find(
                plain
                    .replaceFirst("^[x×*] ?(?=10)", "")
                    .replaceFirst("^10[eE]", "10^")
                    .replaceFirst("(?<=\\d)/l$", "/L"));
    if (known != null) {
      return known.name();
    }
    String term = translated("UNIT", text);
    known = units.find(term);
    return known != null ? known.name() : term;
  }

  /** A comma between groups of three digits may mark thousands, and stays. */
  private static String withPoint(String text) {
    return text.indexOf(',') > 0 && DECIMAL_COMMA.matcher(text).matches()
        ? text.replace(',', '.')
        : text;
  }

  private static Term number(Claim claim, String text) throws InvalidValueException {
    if (SdtmDecimals.isNumber(text)) {
      return Term.of(text);
    }
    if (claim.is("DOSE")) {
      return new Term("", Map.of(claim.domain().template().prefix() + "DOSTXT", text));
    }
    throw new InvalidValueException("invalid-number", claim.name() + " takes a number.");
  }

  private String controlled(Claim claim, String text) throws InvalidValueException {
    String flag = claim.is("ENRTPT") ? translated("NY", text) : "";
    if (claim.is("ENRTPT") && List.of("Y", "N", "U").contains(flag)) {
      return flag.equals("Y") ? "ONGOING" : flag.equals("N") ? "BEFORE" : "UNKNOWN";
    }
    String term = CollectedTerms.term(claim.variable(), text);
    List<Codelist> lists = Codelists.of(claim.variable());
    if (lists.size() == 1 && lists.get(0).term(term) == null && !claim.is("DECOD")) {
      term = translated(lists.get(0).id(), term);
    }
    List<String> allowed = allowed(claim);
    if (!allowed.isEmpty()) {
      term = allowed.stream().filter(term::equalsIgnoreCase).findFirst().orElse(null);
      if (term == null) {
        throw new InvalidValueException(
            "invalid-choice",
            "%s takes only %s.".formatted(claim.name(), Names.someOf(allowed, MOST_LISTED)));
      }
    }
    // SDTM leaves these flags blank rather than say no.
    boolean onlyYes = claim.name().endsWith("FL") || claim.is("PRESP");
    return onlyYes && !term.equals("Y") ? "" : term;
  }

  /** The term that a label in any of the known languages stands for, else the label. */
  private String translated(String codelist, String label) {
    return translations.get(List.of(codelist, label)).filter(term -> !term.isEmpty()).orElse(label);
  }

  /**
   * The values of a variable whose code list is closed, with those that its table adds; else none.
   */
  private static List<String> allowed(Claim claim) {
    List<Codelist> lists = Codelists.of(claim.variable());
    if (lists.isEmpty() || lists.stream().anyMatch(Codelist::extensible)) {
      return List.of();
    }
    Stream<String> ofTable =
        claim.domain().table().mapping().slots().stream()
            .flatMap(slot -> slot.rules().stream())
            .filter(rule -> rule.column().equals(claim.name()))
            .flatMap(rule -> rule.choices().stream())
            .map(CodeList.Choice::value);
    return Stream.concat(
            lists.stream().flatMap(list -> list.terms().stream()).map(Codelist.Term::value),
            ofTable)
        .distinct()
        .toList();
  }
}

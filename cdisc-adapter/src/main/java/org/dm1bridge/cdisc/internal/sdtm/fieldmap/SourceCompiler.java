package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.terminology.CodeSystems;

/**
 * Joins one form's claims in one domain into sources: a date's parts, a choice and its "other", a
 * checkbox's boxes.
 */
final class SourceCompiler {
  private final TermResolver terms;
  private final ChoiceCompiler choices;
  private final FormWords words;
  private final CodeSystems systems;

  SourceCompiler(TermResolver terms, ChoiceCompiler choices, FormWords words, CodeSystems systems) {
    this.terms = terms;
    this.choices = choices;
    this.words = words;
    this.systems = systems;
  }

  /** The sources, in the order of their first fields. */
  List<VariableSource> sources(List<Claim> claims) {
    List<VariableSource> sources = new ArrayList<>();
    List<Claim> left = new ArrayList<>(claims);
    while (!left.isEmpty()) {
      Claim claim = left.remove(0);
      if (claim.isDate()) {
        sources.add(date(claim, left));
      } else if (claim.field().choices().isEmpty()) {
        sources.add(text(claim));
      } else if (!claim.field().isCheckbox()) {
        sources.add(withOther(new ChoiceSource(claim, choices.termsOf(claim)), left));
      } else if (!claim.box().isEmpty()
          || (claim.field().choices().size() == 1 && !claim.isTopic())) {
        Claim box =
            claim.box().isEmpty()
                ? claim.forBox(claim.field().choices().keySet().iterator().next())
                : claim;
        sources.add(withOther(new ChoiceSource(box, choices.termsOfBox(box)), left));
      } else if (claim.isTopic() || claim.is("ORRES") || claim.is("OCCUR")) {
        sources.addAll(boxes(claim, left));
      } else {
        Map<String, String> byColumn = new LinkedHashMap<>();
        choices
            .termsOf(claim)
            .forEach((code, term) -> byColumn.put(claim.field().checkboxColumn(code), term.text()));
        sources.add(new MultipleSource(claim, byColumn));
      }
    }
    return withSigns(sources);
  }

  /**
   * Joins each field for a comparator to the typed result of its test that fixes the same, whose
   * name it has, or that is nearest.
   */
  private static List<VariableSource> withSigns(List<VariableSource> sources) {
    for (VariableSource source : List.copyOf(sources)) {
      if (source instanceof ChoiceSource sign && SignedSource.isSign(sign)) {
        List<VariableSource> results =
            sources.stream()
                .filter(
                    other ->
                        other instanceof TextSource && haveOneTarget(sign.claim(), other.claim()))
                .toList();
        sources.remove(sign);
        // Earlier signs have taken theirs, so of two that are as near the first is meant.
        results.stream()
            .min(
                Comparator.comparing(
                        (VariableSource result) ->
                            !result.claim().row().fixed().equals(sign.claim().row().fixed()))
                    .thenComparing(
                        result ->
                            !sign.claim()
                                .field()
                                .name()
                                .startsWith(result.claim().field().name() + "_"))
                    .thenComparing(
                        result -> Math.abs(result.claim().order() - sign.claim().order())))
            .ifPresent(
                result ->
                    sources.set(
                        sources.indexOf(result), new SignedSource((TextSource) result, sign)));
      }
    }
    return sources;
  }

  private TextSource text(Claim claim) {
    return new TextSource(claim, terms, CodedChoices.searchedIn(claim.field(), systems));
  }

  private static boolean haveOneTarget(Claim first, Claim second) {
    return first.name().equals(second.name()) && first.topicKey().equals(second.topicKey());
  }

  /** Takes the date's other parts out of the claims that are left. */
  private DateSource date(Claim first, List<Claim> left) {
    Map<DatePart, Claim> parts = new EnumMap<>(Map.of(DatePart.of(first, words), first));
    for (Claim next : List.copyOf(left)) {
      if (haveOneTarget(first, next)) {
        DatePart part = DatePart.of(next, words);
        if (!parts.keySet().stream().allMatch(part::goesWith)) {
          break;
        }
        parts.put(part, next);
        left.remove(next);
      }
    }
    // A field on its own that is named after a year may well hold more of the date.
    boolean alone =
        parts.size() == 1
            && DatePart.named(first.row().unit()) == null
            && !parts.containsKey(DatePart.TIME)
            && !first.field().isNumber()
            && first.field().choices().isEmpty();
    return new DateSource(first, alone ? Map.of(DatePart.DATE, first) : parts);
  }

  /**
   * A row for each ticked box. A box that names a term is that term's row, which other fields can
   * join.
   */
  private List<VariableSource> boxes(Claim asked, List<Claim> left) {
    Domain domain = asked.domain();
    Claim claim =
        asked.is("OCCUR") && asked.topic() == null
            ? new Claim(
                asked.field(),
                "",
                asked.row(),
                domain,
                null,
                ClaimChecker.variable(domain, domain.topic()),
                asked.order())
            : asked;
    Map<String, Term> byCode = choices.termsOf(claim);
    List<VariableSource> boxes = new ArrayList<>();
    for (String code : claim.field().choices().keySet()) {
      Term term = byCode.get(code);
      Claim box = claim.forBox(code);
      VariableSource open =
          withOther(new ChoiceSource(box, term == null ? Map.of() : Map.of("1", term)), left);
      if (open instanceof OtherSource || (term != null && !claim.isTopic())) {
        boxes.add(open);
      } else if (term != null) {
        Claim about =
            claim.topic() == null ? box.about(new Topic(term.text(), term.further())) : box;
        boxes.add(new ChoiceSource(about, Map.of("1", ticked(domain, term))));
      }
    }
    return boxes;
  }

  /** The form offered the term, and it was said to have occurred. */
  private static Term ticked(Domain domain, Term term) {
    Map<String, String> further = new HashMap<>(term.further());
    for (String suffix : domain.isFindings() ? List.<String>of() : List.of("PRESP", "OCCUR")) {
      String name = domain.template().prefix() + suffix;
      if (domain.position(name) >= 0) {
        further.put(name, "Y");
      }
    }
    return new Term(term.text(), further);
  }

  /**
   * Takes a choice's "other, specify" out of the claims that are left: the next field with its
   * target, if that is a text which the choice's code or its label "Other" calls for.
   */
  private VariableSource withOther(ChoiceSource choice, List<Claim> left) {
    Claim claim = choice.claim();
    for (Claim next : left) {
      if (!haveOneTarget(claim, next)) {
        continue;
      }
      if (!next.field().choices().isEmpty()) {
        break;
      }
      List<String> asked = next.codesAskedOf(claim.field());
      List<String> codes =
          !asked.isEmpty()
              ? asked
              : claim.field().choices().entrySet().stream()
                  .filter(one -> words.isOther(one.getValue()))
                  .map(Map.Entry::getKey)
                  .toList();
      boolean meant = codes.size() == 1 && (claim.box().isEmpty() || codes.contains(claim.box()));
      if (meant
          && (!asked.isEmpty()
              || next.field().branching().isEmpty()
              || words.mentions(next.field().label(), "other"))) {
        left.remove(next);
        return new OtherSource(choice, claim.box().isEmpty() ? codes.get(0) : "1", text(next));
      }
      if (asked.isEmpty()) {
        break;
      }
    }
    return choice;
  }
}

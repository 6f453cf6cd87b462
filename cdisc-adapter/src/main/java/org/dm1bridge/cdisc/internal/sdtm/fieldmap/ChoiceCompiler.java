package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** Gives each choice of a field its term: the one that the map lists, else what its label says. */
final class ChoiceCompiler {
  private static final String TICKED = "1";
  private static final String UNTICKED = "0";

  private final TermResolver terms;
  private final CodeSystems systems;
  private final BiConsumer<FieldMapping, String> mistakes;
  private final Consumer<Finding> warnings;

  ChoiceCompiler(
      TermResolver terms,
      CodeSystems systems,
      BiConsumer<FieldMapping, String> mistakes,
      Consumer<Finding> warnings) {
    this.terms = terms;
    this.systems = systems;
    this.mistakes = mistakes;
    this.warnings = warnings;
  }

  /** The terms by code, in the order of the choices. */
  Map<String, Term> termsOf(Claim claim) {
    Map<String, String> labels = claim.field().choices();
    Map<String, Coding> codings = CodedChoices.of(claim.field(), systems);
    refuseUnknownCodes(claim, labels.keySet());
    Map<String, Term> byCode = new LinkedHashMap<>();
    labels.forEach(
        (code, label) ->
            add(claim, code, claim.row().choices().get(code), label, codings.get(code), byCode));
    if (claim.name().equals("SEX")) {
      dropAmbiguousLetter(claim, byCode);
    }
    if (!claim.field().isCheckbox()) {
      keepLabelsApart(claim, byCode);
    }
    return byCode;
  }

  /** "Former smoker" and "Current smoker" may both be Y. A qualifier then tells which it was. */
  private static void keepLabelsApart(Claim claim, Map<String, Term> byCode) {
    Map<Term, Long> uses =
        byCode.values().stream()
            .collect(Collectors.groupingBy(term -> term, Collectors.counting()));
    byCode.replaceAll(
        (code, term) -> {
          if (uses.getOrDefault(term, 0L) < 2
              || claim.is("ORRESU")
              || claim.is("DOSU")
              || claim.is("STAT")) {
            return term;
          }
          Map<String, String> further = new HashMap<>(term.further());
          further.put(claim.labelQualifier(), claim.field().choices().getOrDefault(code, code));
          return new Term(term.text(), further);
        });
  }

  /**
   * Warns where the map says the opposite of a label, as after the dictionary's codes were swapped.
   */
  private void checkAgainstLabel(Claim claim, String code, Term listed, String label) {
    try {
      Term own = label.isEmpty() ? null : terms.resolve(claim, label, null);
      Set<String> pair = own == null ? Set.of() : Set.copyOf(List.of(own.text(), listed.text()));
      if (!claim.is("ORRES") && (pair.equals(Set.of("F", "M")) || pair.equals(Set.of("Y", "N")))) {
        warnings.accept(
            Finding.warning(
                    "choice-contradicts-label",
                    "The field map gives this choice the opposite of what its label says. Check its choices against the dictionary.")
                .in(claim.row().field())
                .quoting("%s=%s, labelled %s".formatted(code, listed.text(), label)));
      }
    } catch (InvalidValueException labelIsNoTerm) {
      // Then the map's term is all there is to go by.
    }
  }

  /**
   * Beside H for hombre or homem, M stands for a woman. No letter is trusted where the other is
   * unclear.
   */
  private void dropAmbiguousLetter(Claim claim, Map<String, Term> byCode) {
    boolean hasFemale = byCode.values().stream().anyMatch(term -> term.text().equals("F"));
    claim
        .field()
        .choices()
        .forEach(
            (code, label) -> {
              if (!hasFemale
                  && label.equalsIgnoreCase("M")
                  && !claim.row().choices().containsKey(code)) {
                byCode.remove(code);
                warnings.accept(
                    Finding.warning(
                            "choice-without-term",
                            "No other choice is plainly female, so M may not mean male, and stays an ordinary answer. Match the choice in the field map.")
                        .in(claim.row().field())
                        .quoting(code + ", " + label));
              }
            });
  }

  /**
   * The terms of one box that is a yes or no by itself. An unticked box says only what the map
   * lists.
   */
  Map<String, Term> termsOfBox(Claim claim) {
    Map<String, String> listed = claim.row().choices();
    refuseUnknownCodes(claim, Set.copyOf(List.of(TICKED, UNTICKED, claim.box())));
    boolean flag = claim.variable().codelists().contains("NY") || claim.is("ENRTPT");
    String label =
        flag
            ? "Y"
            : claim.is("STAT") ? "NOT DONE" : claim.field().choices().getOrDefault(claim.box(), "");
    Map<String, Term> byCode = new LinkedHashMap<>();
    Coding coding = CodedChoices.of(claim.field(), systems).get(claim.box());
    add(claim, TICKED, listed.getOrDefault(TICKED, listed.get(claim.box())), label, coding, byCode);
    if (!claim.box().equals(UNTICKED) || listed.containsKey(TICKED)) {
      add(claim, UNTICKED, listed.getOrDefault(UNTICKED, ""), "", null, byCode);
    }
    return byCode;
  }

  private void refuseUnknownCodes(Claim claim, Set<String> codes) {
    for (String code : claim.row().choices().keySet()) {
      if (!codes.contains(code)) {
        mistakes.accept(
            claim.row(),
            "The field has no choice %s. Its choices are %s."
                .formatted(
                    code, Names.someOf(codes.stream().sorted(NaturalOrder::compare).toList(), 12)));
      }
    }
  }

  private void add(
      Claim claim,
      String code,
      @Nullable String listed,
      String label,
      @Nullable Coding coding,
      Map<String, Term> byCode) {
    if (listed != null && listed.isEmpty()) {
      return;
    }
    try {
      Term term = terms.resolve(claim, listed != null ? listed : label, coding);
      if (term != null) {
        byCode.put(code, term);
        if (listed != null && claim.box().isEmpty()) {
          checkAgainstLabel(claim, code, term, label);
        }
      }
    } catch (InvalidValueException bad) {
      if (listed != null) {
        mistakes.accept(claim.row(), "%s=%s: %s".formatted(code, listed, bad.getMessage()));
      } else {
        warnings.accept(
            Finding.warning(
                    "choice-without-term",
                    bad.getMessage()
                        + " This choice's label is none of these, so it stays an ordinary answer. Match the choice in the field map.")
                .in(claim.row().field())
                .quoting(code + ", " + label));
      }
    }
  }
}

package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.sdtm.lookup.UnitTable;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/** Makes a proposal a row of the map, with its unit and the terms of its choices. */
final class MappingWriter {
  private static final int LONGEST_LABEL = 60;
  private static final String PACK_YEAR = "Pack Year";

  private final ChoiceTerms terms;
  private final UnitFinder units;
  private final UnitTable known;
  private final FixedValues fixed;
  private final Frames frames;

  MappingWriter(
      ChoiceTerms terms, UnitFinder units, UnitTable known, FixedValues fixed, Frames frames) {
    this.known = known;
    this.frames = frames;
    this.fixed = fixed;
    this.terms = terms;
    this.units = units;
  }

  FieldMapping rowOf(Question question) {
    Proposal proposal = question.proposal;
    String name = question.field.name();
    if (proposal.targets().isEmpty()) {
      return FieldMapping.blank(name, proposal.note());
    }
    String list = listOf(proposal);
    Map<String, String> choices = new LinkedHashMap<>();
    List<String> unmatched = new ArrayList<>();
    if (!list.isEmpty()) {
      question
          .field
          .choices()
          .forEach(
              (code, label) -> {
                String term = termOf(question, list, label);
                if (term != null) {
                  choices.put(code, term);
                } else if (proposal.is("--OCCUR")
                    || (Codelists.ids().contains(list) && !Codelists.get(list).extensible())) {
                  unmatched.add("“" + StringUtils.abbreviate(label, LONGEST_LABEL) + "”");
                }
              });
    }
    String note =
        unmatched.isEmpty()
            ? proposal.note()
            : "%s No standard term for “%s” fits %s."
                .formatted(proposal.note(), labelOf(proposal), String.join(", ", unmatched));
    return new FieldMapping(
        name,
        proposal.targets(),
        unitOf(question),
        choices,
        fixedBy(question),
        proposal.basis(),
        note,
        0);
  }

  /** What the standard calls the proposal's variable. */
  private static String labelOf(Proposal proposal) {
    Variable target = proposal.variable();
    Column column = target == null ? null : Sdtmig.variable(target.domain(), target.name());
    return column == null || proposal.is("--OCCUR") ? "Yes or no" : column.label();
  }

  /**
   * A result's unit as stated, unless only other capitals make it a known one, as for u/l. A
   * conversion reads a small l for the litre by itself.
   */
  private String spelt(String unit) {
    boolean isKnown = known.find(unit) != null || known.find(unit.replaceFirst("l$", "L")) != null;
    UnitTable.Unit meant = isKnown ? null : known.findInAnyCase(unit);
    return meant == null ? unit : meant.name();
  }

  private Map<String, String> fixedBy(Question question) {
    return question.proposal.is("LBDTC")
        ? new SpecimenDates(fixed).fixedBy(question)
        : fixed.of(Objects.requireNonNullElse(question.qualifies, question));
  }

  private @Nullable String termOf(Question question, String list, String label) {
    Variable target = question.proposal.variable();
    if (list.equals(ComparatorReview.SIGNS)) {
      return ComparatorReview.signOf(terms, label);
    }
    if (question.answer.is("flag") && !list.equals("NO-TERM")) {
      return terms.termOf(list, "Y");
    }
    if (question.proposal.is("--OCCUR")) {
      String said = terms.occurrenceOf(label);
      boolean framed = target != null && "Y".equals(said) && frames.changesChoice(target, label);
      return framed ? null : said;
    }
    if (target != null
        && list.equals("NO-TERM")
        && !Topic.isFindings(target.domain())
        && !target.domain().equals("DS")
        && (frames.denies(label) || frames.changesChoice(target, label))) {
      return "";
    }
    String term = terms.termOf(list, label);
    return term == null && question.proposal.namesRows() ? terms.termOf("NO-TERM", label) : term;
  }

  private static String listOf(Proposal proposal) {
    Variable target = proposal.variable();
    if (target == null || !proposal.list().isEmpty()) {
      return proposal.list();
    }
    if (proposal.namesRows()) {
      return "NO-TERM";
    }
    if (proposal.is("--OCCUR")
        || proposal.is("--CLSIG")
        || (proposal.is("--ORRES") && target.topic().endsWith("IND"))) {
      return "NY";
    }
    if (proposal.is("--STAT") || proposal.is("--ENRTPT") || proposal.is("--ENRF")) {
      return proposal.is("--STAT") ? "NOT-DONE" : "ONGOING";
    }
    Column column = Sdtmig.variable(target.domain(), target.name());
    String codelist =
        column == null || column.codelists().isEmpty() ? "" : column.codelists().get(0);
    return proposal.is("--ORRESU") ? "UNIT" : proposal.is("DTHFL") ? "DIED" : codelist;
  }

  /** What a habit is counted in, if the label names one such thing. */
  private String portionOf(Reading label) {
    List<String> named =
        Stream.of(label.text().split("\\P{L}+", -1))
            .map(word -> terms.termOf("PORTION", word))
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return named.size() == 1 ? named.get(0) : "";
  }

  private String unitOf(Question question) {
    Proposal proposal = question.proposal;
    Variable target = proposal.variable();
    if (target == null || target.name().endsWith("DTC")) {
      return question.answer.datePart();
    }
    if (proposal.is("SUDOSE") && question.label.has("pack-years")) {
      return PACK_YEAR;
    }
    if (question.qualifies != null) {
      return "";
    }
    if (proposal.is("AGE")) {
      return Objects.requireNonNullElse(new AgeUnits(terms, units).unitOf(question), "");
    }
    if (proposal.is("SUDOSE") && (question.unit.isEmpty() || units.isPeriod(question.unit))) {
      return portionOf(question.label);
    }
    boolean period = units.isPeriod(question.unit);
    if (proposal.is("--DUR")) {
      return period ? question.unit : "";
    }
    if (proposal.is("--ORRES")) {
      if (!period) {
        return spelt(question.unit);
      }
      return Set.of("SC", "RP", "DD").contains(target.domain()) ? question.unit : "";
    }
    return !period && (proposal.is("--DOSE") || proposal.is("--DOSTOT")) ? question.unit : "";
  }
}

package org.dm1bridge.cdisc.internal.draft;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;

/**
 * Recognises demographics, and the variables of long forms, by the rules of {@code variables.csv}.
 */
final class VariableRecogniser implements Recogniser {
  private final List<Rule> rules;

  VariableRecogniser(MappingFiles files) {
    rules = Rule.of(files, "variables");
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    if (question.label.phrases().isEmpty()) {
      return null;
    }
    Proposal labelled = first(question, rule -> rule.matches(question.answer, question.label));
    return labelled != null ? labelled : first(question, rule -> rule.matchesName(question));
  }

  private @Nullable Proposal first(Question question, Predicate<Rule> matches) {
    Map<String, Boolean> settings = new HashMap<>();
    for (Rule rule : rules) {
      boolean placed =
          rule.domains.isEmpty()
              ? !isEventDetail(question, rule)
              : rule.domains.stream()
                  .anyMatch(domain -> settings.computeIfAbsent(domain, question::isIn));
      if (placed && matches.test(rule)) {
        boolean formDate = rule.row.get("target").equals("--DTC");
        List<FieldTarget> targets =
            formDate ? List.of(FormReview.FORM_DATE) : rule.targets("target");
        return Proposal.of(targets, noteOf(targets.get(0), rule))
            .withList(rule.row.get("list"))
            .orElse(otherwise(question, rule));
      }
    }
    return null;
  }

  /**
   * The rule's second target. If the rule has a {@code term}, the label's own words with that cue
   * are the topic, so that no term is written which the source does not have.
   */
  private static List<FieldTarget> otherwise(Question question, Rule rule) {
    String cue = rule.row.get("term");
    if (cue.isEmpty()) {
      return rule.targets("otherwise");
    }
    Reading label = question.label.main();
    List<Phrase> named = label.phrases().stream().filter(phrase -> phrase.is(cue)).toList();
    if (named.size() != 1
        || !(rule.targets("target").get(0) instanceof Variable target)
        || label.phrases().stream().anyMatch(phrase -> phrase.meanings().isEmpty())
        || label.phrases().stream().filter(part -> part.end() == named.get(0).end()).count() > 1) {
      return List.of();
    }
    String words = label.text().substring(named.get(0).start(), named.get(0).end());
    return List.of(
        new Topic(target.domain(), StringUtils.capitalize(words)).variable(target.name()));
  }

  /** On an adverse event's form, "Death" and "Diagnosis" describe the event. */
  private static boolean isEventDetail(Question question, Rule rule) {
    String target = rule.row.get("target");
    return question.setting.has("AE") && (target.startsWith("MH") || target.equals("DM.DTHFL"));
  }

  private static String noteOf(FieldTarget target, Rule rule) {
    Column column =
        target instanceof Variable variable && !variable.domain().isEmpty()
            ? Sdtmig.variable(variable.domain(), variable.name())
            : null;
    return "The label and type are those of "
        + (column == null ? "the " + target.toString().replace('-', ' ') : column.label())
        + (rule.domains.isEmpty() ? "." : ", among questions of " + rule.domains.get(0) + ".");
  }
}

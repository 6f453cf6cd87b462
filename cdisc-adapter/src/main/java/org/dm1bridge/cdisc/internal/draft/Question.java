package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.jspecify.annotations.Nullable;

/** A field as it was read, among its neighbours, with what has been proposed for it. */
final class Question {
  final FormField field;

  /** The label without its numbering, piping and unit. */
  final Reading label;

  final Reading name;
  final Answer answer;
  final Setting setting;

  /** The unit that the label or note states, or "". */
  final String unit;

  /** The questions of its form in order, itself among them. */
  final List<Question> form;

  /** The questions above it in its form that its branching logic names, the nearest first. */
  final List<Question> parents = new ArrayList<>();

  private final int position;
  Proposal proposal = Proposal.NONE;

  /** Whether it asks about someone else than the subject. */
  boolean aboutAnother;

  /**
   * Whether its topic must be its label's own words, since the table's term is another field's too.
   */
  boolean keepsOwnWords;

  /** The result whose comparator it is. */
  @Nullable Question qualifies;

  /** Makes the next question of a form. The caller adds it to the form. */
  Question(
      FormField field,
      Reading label,
      Reading name,
      Answer answer,
      Setting setting,
      String unit,
      List<Question> form) {
    this.field = field;
    this.label = label;
    this.name = name;
    this.answer = answer;
    this.setting = setting;
    this.unit = unit;
    this.form = form;
    position = form.size();
  }

  /** Up to so many questions above it in its section, the nearest first. */
  List<Question> above(int count) {
    return neighbours(-1, count);
  }

  List<Question> below(int count) {
    return neighbours(1, count);
  }

  private List<Question> neighbours(int step, int count) {
    List<Question> found = new ArrayList<>();
    for (int at = position + step;
        at >= 0
            && at < form.size()
            && found.size() < count
            && form.get(at).field.section().equals(field.section());
        at += step) {
      found.add(form.get(at));
    }
    return found;
  }

  /** Whether its label, its name, a heading or the question that opens it has this cue. */
  boolean isIn(String cue) {
    if (setting.has(cue) || label.main().has(cue)) {
      return true;
    }
    return parents.stream().anyMatch(parent -> parent.opens(cue));
  }

  private boolean opens(String cue) {
    Topic topic = proposal.topic();
    return topic != null ? topic.domain().equals(cue) : label.main().has(cue);
  }
}

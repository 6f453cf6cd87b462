package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Notes the topic that a field without a target mentions, for the reader and for its companions.
 */
final class MentionRecogniser implements Recogniser {
  private static final int LONGEST_LABEL = 8;

  private final CompanionRecogniser companions;

  MentionRecogniser(CompanionRecogniser companions) {
    this.companions = companions;
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    Reading label = question.label.main();
    List<Topic> topics = companions.topicsIn(question);
    if (topics.isEmpty() || label.phrases().size() > LONGEST_LABEL) {
      return null;
    }
    Proposal doubt =
        Proposal.doubt(
            "The label mentions "
                + topics.get(0).name()
                + ", but its other words or the type leave doubt.",
            topics.stream()
                .map(
                    topic ->
                        topic.variable(Topic.isFindings(topic.domain()) ? "--ORRES" : "--OCCUR"))
                .toList());
    boolean plain =
        !question.answer.is("number")
            && label.phrases().stream()
                .noneMatch(phrase -> phrase.meanings().isEmpty() || phrase.is("doubt"));
    return plain && topics.size() == 1 ? doubt.about(topics.get(0)) : doubt;
  }
}

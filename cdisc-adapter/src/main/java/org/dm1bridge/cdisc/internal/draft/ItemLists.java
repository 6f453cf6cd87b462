package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.jspecify.annotations.Nullable;

/** Tells whether a yes/no stands in a list of diseases, of drugs or of procedures. */
final class ItemLists {
  private static final List<String> LISTED = List.of("MH", "CM", "PR");
  private static final int REACH = 4;

  private final CdashNames names;

  ItemLists(CdashNames names) {
    this.names = names;
  }

  /** Whether a text names a term of the domain, which an abbreviation does only in its setting. */
  static boolean names(Question question, Reading text, String domain) {
    return text.topics().stream()
        .anyMatch(
            topic ->
                topic.domain().equals(domain) && (!topic.ambiguous() || question.isIn(domain)));
  }

  /** The domain of the list that an unknown term stands in, by its heading and its neighbours. */
  @Nullable String domainOf(Question question) {
    CdashNames.Name name = names.parse(question.field.name());
    for (String domain : LISTED) {
      boolean vouched = question.isIn(domain) || hasSibling(question, domain);
      boolean above = hasTerm(question.above(REACH), domain);
      boolean below = hasTerm(question.below(REACH), domain);
      if ((name != null && name.domain().equals(domain))
          || (question.setting.section().contains(domain)
              && question.parents.stream().noneMatch(parent -> parent.proposal.topic() != null))
          || (vouched ? above || below : above && below)) {
        return question.parents.stream().anyMatch(parent -> parent.proposal.topic() != null)
            ? null
            : domain;
      }
    }
    return null;
  }

  /** Whether most of the yes/no fields around it that share its name's prefix are known terms. */
  private static boolean hasSibling(Question question, String domain) {
    String prefix = StringUtils.substringBefore(question.field.name(), "_") + "_";
    List<Question> siblings =
        Stream.concat(question.above(REACH).stream(), question.below(REACH).stream())
            .filter(other -> other.answer.is("yesno") && other.field.name().startsWith(prefix))
            .toList();
    long known =
        siblings.stream().filter(other -> names(other, other.label.main(), domain)).count();
    return known >= 2 && known * 2 > siblings.size();
  }

  private static boolean hasTerm(List<Question> neighbours, String domain) {
    return neighbours.stream()
        .anyMatch(other -> other.answer.is("yesno") && names(other, other.label.main(), domain));
  }
}

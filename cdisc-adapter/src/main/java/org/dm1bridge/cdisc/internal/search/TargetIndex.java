package org.dm1bridge.cdisc.internal.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.search.WordMatcher.Word;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Memoizer;

/** Everything that can be searched for, with the words of its names. Immutable once built. */
final class TargetIndex {
  /** The variables that a conversion assigns, so that no field can be mapped to them. */
  private static final Set<String> ASSIGNED = Set.of("STUDYID", "DOMAIN", "USUBJID", "--SEQ");

  private static final double ROLE = 0.14;
  private static final double OWN_ROW = 0.12;
  private static final double COMMON = 0.06;
  private static final double RARE = -0.12;
  private static final double PER_DOMAIN = 0.003;
  private static final double PER_LINE = 0.00002;

  /**
   * A role, or a variable without a topic.
   *
   * @param weight how much more often than others it is meant
   */
  record Plain(FieldTarget target, List<List<Word>> names, List<Word> domainWords, double weight) {}

  /** One name of a test or term. */
  record TopicName(String domain, String topic, List<Word> words, double weight) {}

  final List<Plain> roles = new ArrayList<>();
  final Map<String, List<Plain>> variables = new LinkedHashMap<>();
  final Map<String, List<Word>> domainWords = new HashMap<>();
  final Map<Word, List<TopicName>> topicsByWord = new HashMap<>();

  private final WordMatcher words;
  private final TargetNames names;
  private final List<String> domains;

  TargetIndex(MappingFiles files, TargetNames names, WordMatcher words) {
    this.words = words;
    this.names = names;
    domains = names.domains();
    for (String role : names.roles()) {
      roles.add(new Plain(FieldTarget.parse(role).get(0), namesOf(role), List.of(), ROLE));
    }
    Memoizer<String, List<Word>> read = new Memoizer<>(words::read);
    domains.forEach(domain -> addVariables(domain, read));

    for (TableRow row : DraftTables.rows(files, "tests")) {
      // The table has the commoner tests first.
      addTopic(row, "testcd", "names", OWN_ROW - row.line() * PER_LINE);
      addTopic(row, "testcd", "ambiguous", COMMON);
    }
    for (TableRow row : DraftTables.rows(files, "topics")) {
      addTopic(row, "term", "term", OWN_ROW - 0.01);
      addTopic(row, "term", "names", OWN_ROW - 0.02);
      addTopic(row, "term", "ambiguous", 0);
    }
    DraftTables.rows(files, "test-synonyms").forEach(row -> addTopic(row, "testcd", "names", 0));
    names
        .tests()
        .forEach(
            (key, name) -> {
              String domain = StringUtils.substringBefore(key, ".");
              String code = StringUtils.substringAfter(key, ".");
              addTopic(domain, code, name, 0.02);
              addTopic(domain, code, code, 0);
            });
  }

  private List<List<Word>> namesOf(String target) {
    return TargetNames.split(names.cell(target, "name") + "|" + names.cell(target, "words"))
        .stream()
        .map(words::read)
        .toList();
  }

  private void addVariables(String domain, Memoizer<String, List<Word>> read) {
    List<Word> ofDomain = namesOf(domain).stream().flatMap(List::stream).distinct().toList();
    domainWords.put(domain, ofDomain);
    List<Plain> own = new ArrayList<>();
    for (Column column : Objects.requireNonNull(Sdtmig.template(domain)).columns()) {
      Variable target = Variable.of(domain, column.name());
      boolean named = !names.cell(target, "name").isEmpty();
      boolean listed = Sdtmig.lists(domain, column.name());
      if ((named || listed) && !ASSIGNED.contains(TargetNames.genericName(target))) {
        String texts =
            named ? names.cell(target, "name") + "|" + names.cell(target, "words") : column.label();
        List<List<Word>> all =
            new ArrayList<>(TargetNames.split(texts).stream().map(read::get).toList());
        all.add(words.spell(column.name()));
        double weight = names.hasOwnRow(target) ? OWN_ROW : !named ? RARE : listed ? COMMON : 0;
        own.add(new Plain(target, all, ofDomain, weight - PER_DOMAIN * domains.indexOf(domain)));
      }
    }
    variables.put(domain, own);
  }

  private void addTopic(TableRow row, String key, String column, double weight) {
    DraftTables.phrases(row, column)
        .forEach(name -> addTopic(row.get("domain"), row.get(key), name, weight));
  }

  private void addTopic(String domain, String topic, String name, double weight) {
    if (variables.containsKey(domain)) {
      TopicName named =
          new TopicName(
              domain, topic, words.spell(name), weight - PER_DOMAIN * domains.indexOf(domain));
      named
          .words()
          .forEach(
              word -> topicsByWord.computeIfAbsent(word, first -> new ArrayList<>(2)).add(named));
    }
  }
}

package org.dm1bridge.cdisc.internal.search;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.search.TargetIndex.Plain;
import org.dm1bridge.cdisc.internal.search.TargetIndex.TopicName;
import org.dm1bridge.cdisc.internal.search.WordMatcher.Word;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Role;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.table.MappingFiles;

/**
 * Ranks targets for a query. Most counts how much of the query a target explains, then how much of
 * its name was typed. The field's type, label and neighbours break ties. Thread-safe.
 */
public final class TargetSearch {
  private static final int MOST_WORDS = 10;
  private static final int MOST_TOPICS = 30;
  private static final double LEAST_EXPLAINED = 0.45;
  private static final double MOST_OF_NAME = 0.6;
  private static final double WHOLE_NAME = 0.35;
  private static final double FITS_TYPE = 0.08;
  private static final double IN_LABEL = 0.06;
  private static final double SAME_DOMAIN = 0.1;
  private static final double FAR_BEHIND = 0.45;

  private static final Pattern NAMES_TOPIC = Pattern.compile("..(TERM|TRT|TEST|TESTCD)");

  private final TargetNames names;
  private final WordMatcher words;
  private final TargetIndex index;

  public TargetSearch(MappingFiles files, TargetNames names) {
    this.names = names;
    words = new WordMatcher(Lexicon.of(files));
    index = new TargetIndex(files, names, words);
  }

  /**
   * The known targets that the words may mean, the best first.
   *
   * @param domain that of the field's neighbours, or ""
   */
  public List<FieldTarget> find(String text, FormField field, String domain, int most) {
    Query query = new Query(text, field, domain);
    if (query.typed.isEmpty()) {
      return List.of();
    }
    index.roles.forEach(query::rank);
    index.variables.values().forEach(own -> own.forEach(query::rank));
    query.rankTopics();

    double best = query.scores.values().stream().max(Double::compare).orElse(0.0);
    return query.scores.entrySet().stream()
        .filter(hit -> hit.getValue() > best - FAR_BEHIND)
        .sorted(
            Map.Entry.<FieldTarget, Double>comparingByValue()
                .reversed()
                .thenComparing(hit -> hit.getKey().toString()))
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A test or term in the user's own words, in each domain that takes them. */
  public List<FieldTarget> inOwnWords(String text, FormField field) {
    String plain = StringUtils.normalizeSpace(text.replaceAll("[\\[\\];#|]", " "));
    // A single word in capitals would be taken for one of CDISC's test codes.
    String topic =
        StringUtils.capitalize(
            plain.matches("[A-Z0-9_]+") ? plain.toLowerCase(Locale.ROOT) : plain);
    return names.domains().stream()
        .filter(domain -> topic.length() > 1 && !names.cell(domain, "own").isEmpty())
        .<FieldTarget>map(
            domain -> new Variable(domain, topic, usualVariable(domain, field), false))
        .toList();
  }

  /** The variable that a field of this type usually fills for a test or term. */
  private static String usualVariable(String domain, FormField field) {
    if (Sdtmig.variable(domain, domain + "TESTCD") != null) {
      return domain + (field.isDate() ? "DTC" : "ORRES");
    }
    boolean dose = field.isNumber() && Sdtmig.lists(domain, domain + "DOSTOT");
    return domain + (field.isDate() ? "STDTC" : dose ? "DOSE" : "OCCUR");
  }

  /** How a name meets the typed words: the agreement of each, and the share of it that is typed. */
  @SuppressWarnings("ArrayRecordComponent") // Matches are never compared.
  private record Match(double[] agreements, double share) {
    static Match of(List<Word> typed, List<Word> name) {
      double[] agreements = new double[typed.size()];
      double met = 0;
      for (Word known : name) {
        double best = 0;
        for (int i = 0; i < agreements.length; i++) {
          double agreement = WordMatcher.agreement(typed.get(i), known);
          agreements[i] = Math.max(agreements[i], agreement);
          best = Math.max(best, agreement);
        }
        met += best;
      }
      // A number alone names nothing: "Elyte 1" is not IGF-1.
      boolean worded =
          IntStream.range(0, agreements.length)
              .anyMatch(i -> agreements[i] > 0 && !typed.get(i).isNumber());
      return worded
          ? new Match(agreements, met / name.size())
          : new Match(new double[typed.size()], 0);
    }

    /** Whether it has only a part of the name, and with the other no more than half the query. */
    boolean isChance(Match other) {
      return share < MOST_OF_NAME && explained(other) <= 0.5;
    }

    /** The share of the query that this and another match explain together. */
    double explained(Match other) {
      return IntStream.range(0, agreements.length)
          .mapToDouble(i -> Math.max(agreements[i], other.agreements[i]))
          .average()
          .orElse(0);
    }
  }

  private record TopicHit(TopicName name, Match match, double score) {}

  private final class Query {
    final List<Word> typed;
    final Map<FieldTarget, Double> scores = new HashMap<>();
    private final List<Word> label;
    private final FormField field;
    private final String domain;
    private final Map<List<Word>, Match> matches = new HashMap<>();

    Query(String text, FormField field, String domain) {
      this.field = field;
      this.domain = domain;
      typed = words.read(text).stream().limit(MOST_WORDS).toList();
      label = words.read(StringUtils.left(field.label(), 200)).stream().limit(MOST_WORDS).toList();
    }

    private Match match(List<Word> name) {
      return matches.computeIfAbsent(name, known -> Match.of(typed, known));
    }

    void rank(Plain plain) {
      Match ofDomain = match(plain.domainWords());
      for (List<Word> name : plain.names()) {
        Match match = match(name);
        double explained = match.explained(ofDomain);
        if (match.share() > 0 && explained >= LEAST_EXPLAINED && !match.isChance(ofDomain)) {
          add(plain.target(), explained + WHOLE_NAME * match.share() + plain.weight(), name);
        }
      }
    }

    private void add(FieldTarget target, double score, List<Word> name) {
      boolean near = target instanceof Variable variable && variable.domain().equals(domain);
      double breaks =
          FITS_TYPE * fit(target)
              + IN_LABEL * Match.of(label, name).share()
              + (near ? SAME_DOMAIN : 0);
      scores.merge(target, score + breaks, Math::max);
    }

    /** 1 if the target is for fields of this type, -1 if it is not, and 0 if that is open. */
    private int fit(FieldTarget target) {
      String name = target instanceof Variable variable ? variable.name() : "";
      boolean date =
          name.endsWith("DTC") || target == Role.VISIT_DATE || target == Role.ENROLMENT_DATE;
      boolean chosen = !field.choices().isEmpty();
      if (name.isEmpty() && !date) {
        return field.isNumber() ? 0 : 1;
      }
      if (date || field.isDate()) {
        return date && field.isDate() ? 1 : field.isDate() || chosen ? -1 : 0;
      }
      if (name.endsWith("OCCUR")) {
        return chosen ? 1 : field.isNumber() ? -1 : 0;
      }
      return field.isNumber() && (name.endsWith("ORRES") || name.equals("AGE")) ? 1 : 0;
    }

    void rankTopics() {
      Map<List<String>, TopicHit> hits = new HashMap<>();
      index.topicsByWord.forEach(
          (known, topics) -> {
            if (typed.stream().anyMatch(word -> WordMatcher.agreement(word, known) > 0)) {
              topics.forEach(name -> note(name, Match.of(typed, name.words()), hits));
            }
          });
      // The lexicon also knows compounds, and words in another order.
      typed.stream()
          .flatMap(word -> word.meanings().stream())
          .filter(meaning -> !meaning.isCue() && index.variables.containsKey(meaning.domain()))
          .distinct()
          .forEach(
              meaning -> {
                double[] agreements =
                    typed.stream()
                        .mapToDouble(one -> one.meanings().contains(meaning) ? 1 : 0)
                        .toArray();
                note(
                    new TopicName(meaning.domain(), meaning.name(), List.of(), 0),
                    new Match(agreements, 1),
                    hits);
              });

      hits.values().stream()
          .sorted(
              Comparator.comparing(TopicHit::score)
                  .reversed()
                  .thenComparing(hit -> hit.name().topic()))
          .limit(MOST_TOPICS)
          .forEach(this::rankVariablesOf);
    }

    private void note(TopicName name, Match match, Map<List<String>, TopicHit> hits) {
      double score = match.explained(match) + WHOLE_NAME * match.share() + name.weight();
      hits.merge(
          List.of(name.domain(), name.topic()),
          new TopicHit(name, match, score),
          BinaryOperator.maxBy(Comparator.comparing(TopicHit::score)));
    }

    /** The words that the topic leaves over may name the variable, as in "sodium unit". */
    private void rankVariablesOf(TopicHit hit) {
      TopicName topic = hit.name();
      double base = WHOLE_NAME * hit.match().share() + topic.weight();
      String usual = usualVariable(topic.domain(), field);
      double alone = hit.match().explained(hit.match());
      Match ofDomain = match(index.domainWords.getOrDefault(topic.domain(), List.of()));
      double inDomain = hit.match().explained(ofDomain);
      // "Blood" beside other words says where to look, and names no test.
      boolean onlyDomain = alone <= 0.5 && inDomain <= ofDomain.explained(ofDomain);
      if (onlyDomain || hit.match().isChance(hit.match())) {
        return;
      }
      // A name that was typed in full counts even among words that mean nothing here.
      if (inDomain >= (hit.match().share() == 1 ? LEAST_EXPLAINED / 2 : LEAST_EXPLAINED)) {
        add(about(topic, usual), base + (alone + inDomain) / 2, topic.words());
      }

      for (Plain plain : index.variables.getOrDefault(topic.domain(), List.of())) {
        String variable = ((Variable) plain.target()).name();
        // The date of an event is its start, and not the day on which it was noted.
        boolean noted = variable.equals(topic.domain() + "DTC") && usual.endsWith("STDTC");
        if (noted
            || hit.match().share() < MOST_OF_NAME
            || NAMES_TOPIC.matcher(variable).matches()) {
          continue;
        }
        for (List<Word> name : plain.names()) {
          Match match = match(name);
          double explained = hit.match().explained(match);
          boolean rare = plain.weight() < -0.1;
          if (explained > alone && explained >= LEAST_EXPLAINED && (!rare || match.share() > 0.7)) {
            double doubt =
                0.15 * (1 - match.share()) + (rare ? 0.1 : variable.equals(usual) ? 0 : 0.01);
            add(about(topic, variable), base + explained - doubt, topic.words());
          }
        }
      }
    }

    private static Variable about(TopicName topic, String variable) {
      return new Variable(topic.domain(), topic.topic(), variable, false);
    }
  }
}

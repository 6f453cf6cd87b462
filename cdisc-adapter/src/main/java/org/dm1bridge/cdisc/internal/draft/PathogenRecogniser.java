package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Set;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Meaning;
import org.dm1bridge.cdisc.internal.vocabulary.Phrase;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a positive or negative test that is named after an infection, by {@code
 * pathogens.csv}.
 */
final class PathogenRecogniser implements Recogniser {
  private static final Set<String> PLAIN =
      Set.of(
          "filler",
          "asked",
          "now",
          "child",
          "result",
          "assessment",
          "timepoint",
          "occasion",
          "rapid",
          "LB");
  private final List<TableRow> rows;

  PathogenRecogniser(MappingFiles files) {
    rows = DraftTables.rows(files, "pathogens");
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    if (!question.answer.is("choice") || !question.answer.is("DETECTED")) {
      return null;
    }
    for (TableRow row : rows) {
      if (matches(question, row.get("term"), row.get("needs"))) {
        return Proposal.of(
            new Topic("MB", row.get("testcd")).variable("--ORRES"),
            "It is the result of a test for " + row.get("term") + ".");
      }
    }
    return null;
  }

  private static boolean matches(Question question, String term, String method) {
    Reading label = question.label;
    Reading rest = label.without(phrase -> names(phrase, term));
    boolean tested =
        method.isEmpty()
            ? label.has("result") || label.has("rapid") || question.isIn("LB")
            : label.has(method);
    // Serology finds antibodies, and not the pathogen.
    return tested
        && rest.phrases().size() < label.phrases().size()
        && !question.isIn("serology")
        && !question.setting.heading().has("serology")
        && !question.setting.title().has("serology")
        && rest.phrases().stream().allMatch(phrase -> phrase.isAny(PLAIN) || phrase.is(method));
  }

  private static boolean names(Phrase phrase, String term) {
    Meaning disease = phrase.topicIn("MH");
    return disease != null && disease.name().equals(term);
  }
}

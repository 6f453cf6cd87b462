package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.jspecify.annotations.Nullable;

/** Reads a field's ontology search, such as {@code BIOPORTAL:RXNORM}. */
final class OntologyRecogniser implements Recogniser {
  private static final Set<String> OTHER_USES = Set.of("reason", "doubt", "death", "location");

  private final List<Rule> rules;

  OntologyRecogniser(MappingFiles files) {
    rules = Rule.of(files, "ontologies");
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    if (!question.answer.is("search") || OTHER_USES.stream().anyMatch(question.label::has)) {
      return null;
    }
    String ontology = StringUtils.substringAfter(question.field.formula(), ":").strip();
    for (Rule rule : rules) {
      if (rule.row.get("ontology").equalsIgnoreCase(ontology)
          && (rule.domains.isEmpty()
              ? !question.isIn("AE")
              : rule.domains.stream().anyMatch(question::isIn))) {
        return Proposal.of(rule.targets("target"), "")
            .declared("The field searches the ontology " + ontology + ".");
      }
    }
    return null;
  }
}

package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** A field that people type into, or that an ontology search fills. */
record TextSource(Claim claim, TermResolver terms, CodeSystems.@Nullable Entry ontology)
    implements VariableSource {
  private static final List<String> CODE_VARIABLES = List.of("--LOINC", "--PTCD", "--SRCCD");

  @Override
  public List<String> columns() {
    return List.of(claim.column());
  }

  @Override
  public @Nullable Value forward(UnaryOperator<String> cells) throws InvalidValueException {
    String typed = cells.apply(claim.column());
    String text = claim.row().choices().getOrDefault(typed, typed);
    if (text.isEmpty()) {
      return null;
    }
    String code = ontology == null || !claim.isTopic() ? null : ontology.decode(text);
    Term term =
        ontology == null || code == null
            ? terms.resolve(claim, text, null)
            : terms.resolve(claim, "", new Coding(ontology.url(), code, null));
    return term == null ? null : new Value(term, columns());
  }

  @Override
  public Map<String, String> back(UnaryOperator<String> row) {
    for (String variable :
        ontology == null || !claim.isTopic() ? List.<String>of() : CODE_VARIABLES) {
      if (ontology != null && !row.apply(variable).isEmpty()) {
        return Map.of(claim.column(), ontology.encode(row.apply(variable)));
      }
    }
    String text = row.apply(shownIn());
    text = text.isEmpty() && claim.is("DOSE") ? row.apply("--DOSTXT") : text;
    if (claim.variable().format().equals("duration")) {
      text = Durations.typed(text, terms.unit(claim.row().unit()));
    }
    return text.isEmpty() ? Map.of() : Map.of(claim.column(), text);
  }
}

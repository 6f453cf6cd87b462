package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.Locale;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/** A concept's label as the term of a CDISC codelist that has it as a synonym. */
final class ControlledTermConverter implements SdtmConverter {
  /** What SNOMED CT adds to a name, as in "Oral route (qualifier value)". */
  private static final Pattern ORNAMENT =
      Pattern.compile("( route| structure| specimen| sample)?( \\([a-z /]+\\))?$");

  private final String codelist;
  private final boolean extensible;
  private final Memoizer<String, String> terms = new Memoizer<>(this::term);

  /** With {@code extensible}, a label that the codelist lacks stands, in capitals. */
  ControlledTermConverter(String codelist, boolean extensible) {
    if (!codelist.isEmpty() && !Codelists.ids().contains(codelist)) {
      throw TableMistakes.unknown(codelist, "a known CDISC codelist", Codelists.ids());
    }
    this.codelist = codelist;
    this.extensible = extensible;
  }

  @Override
  public Base write(String text, Context context) {
    return new CodeableConcept().setText(text);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof CodeableConcept concept)) {
      return null;
    }
    return Text.of(terms.get(CodeableConcepts.label(concept)), concept);
  }

  private String term(String label) {
    Codelist.Term term =
        codelist.isEmpty()
            ? null
            : Codelists.get(codelist).match(ORNAMENT.matcher(label).replaceFirst(""));
    return term != null ? term.value() : extensible ? label.toUpperCase(Locale.ROOT) : "";
  }
}

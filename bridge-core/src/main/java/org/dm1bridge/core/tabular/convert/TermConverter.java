package org.dm1bridge.core.tabular.convert;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/** Any code of one system, in any of its spellings: HP:0002553, hp_0002553. */
final class TermConverter implements Converter {
  private final boolean bare;
  private final CodeSystems.Entry system;

  TermConverter(Arguments row) {
    ConverterRegistry.require(
        row.type(), "a Coding or CodeableConcept", Coding.class, CodeableConcept.class);
    CodeSystems.Entry named = row.terminology().systems().named(row.codes());
    if (named == null) {
      throw TableMistakes.of(row.terminology().systems().unknown(row.codes()));
    }
    bare = row.type().is(Coding.class);
    system = named;
  }

  @Override
  public Base write(String text, Context context) throws InvalidValueException {
    String code = system.decode(text);
    if (code == null) {
      throw new InvalidValueException(
          "unknown-code",
          "This is not a code of " + system.title() + ". Look the term up, and enter its code.");
    }
    Coding coding = new Coding(system.url(), code, null);
    return bare ? coding : new CodeableConcept(coding);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    return element instanceof Coding coding
            && isNotBlank(coding.getCode())
            && system.url().equals(coding.getSystem())
        ? Text.of(system.encode(coding.getCode()), coding)
        : null;
  }

  @Override
  public boolean readsCodings() {
    return true;
  }
}

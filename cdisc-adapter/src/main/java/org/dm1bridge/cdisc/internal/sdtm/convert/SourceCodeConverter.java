package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * The code or the system of one of a concept's codings. Its codes column gives the position from 1,
 * and then the column of the system.
 */
final class SourceCodeConverter implements SdtmConverter {
  private static final Pattern URI = Pattern.compile("[A-Za-z][\\w+.-]*:\\S+");

  private final CodeSystems systems;
  private final int position;
  private final String systemColumn;
  private final boolean system;
  private final Predicate<Coding> passedOver;

  SourceCodeConverter(Arguments row, boolean system, Predicate<Coding> passedOver) {
    String codes = row.codes();
    systems = row.terminology().systems();
    if (!SdtmConverter.argument(codes, 0).matches("[1-9]")) {
      throw TableMistakes.of("say which coding is meant, by a number from 1.");
    }
    position = Integer.parseInt(SdtmConverter.argument(codes, 0)) - 1;
    systemColumn = SdtmConverter.argument(codes, 1);
    this.system = system;
    this.passedOver = passedOver;
  }

  @Override
  public Base write(String text, Context context) {
    String url = OwnSystems.url(context.cells().apply(systemColumn));
    // A code such as HP:0001250 names its own system.
    Coding prefixed = url.isEmpty() && text.indexOf(':') > 0 ? systems.decode(text) : null;
    if (prefixed != null && text.equals(prefixed.getCode())) {
      return new CodeableConcept(prefixed);
    }
    return new CodeableConcept(new Coding(URI.matcher(url).matches() ? url : null, text, null));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof CodeableConcept concept) || concept.getCoding().size() <= position) {
      return null;
    }
    List<Coding> codings = CodeableConcepts.given(concept);
    codings.removeIf(passedOver);
    if (codings.size() <= position) {
      return null;
    }
    Coding coding = codings.get(position);
    return system
        ? Text.of(
            OwnSystems.name(Objects.requireNonNullElse(coding.getSystem(), "")),
            coding.getSystemElement())
        : Text.of(coding.getCode(), coding.getCodeElement());
  }

  @Override
  public boolean canWrite() {
    return !system;
  }
}

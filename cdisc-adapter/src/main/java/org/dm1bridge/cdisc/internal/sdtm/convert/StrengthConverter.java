package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.spi.hub.Elements;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Ratio;
import org.jspecify.annotations.Nullable;

/**
 * The strengths of a product's ingredients, from the extension that lists them. One strength is
 * "167 mg" or "85 mg/250 mL". Where there are several ingredients, each has its name before it.
 */
final class StrengthConverter implements SdtmConverter.Reading {
  private final ResultText results;

  StrengthConverter(ResultText results) {
    this.results = results;
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    if (!(element instanceof Extension product)) {
      return null;
    }
    List<String> strengths = new ArrayList<>();
    for (Extension ingredient : Elements.extensions(product)) {
      String strength = part(ingredient, "strength", context.zone());
      String name = part(ingredient, "substance", context.zone());
      String within =
          part(ingredient, "ofComponent", context.zone()).equals("Y") ? " (of a component)" : "";
      if (!strength.isEmpty()) {
        strengths.add((name + " " + strength + within).strip());
      }
    }
    return Text.of(String.join("; ", strengths), product);
  }

  private String part(Extension ingredient, String name, ZoneId site) {
    for (Extension part : Elements.extensions(ingredient)) {
      if (name.equals(part.getUrl()) && part.hasValue()) {
        return part.getValue() instanceof Ratio ratio
            ? spell(ratio, site)
            : results.withUnit(part.getValue(), site);
      }
    }
    return "";
  }

  private String spell(Ratio ratio, ZoneId site) {
    String amount = results.withUnit(ratio.getNumerator(), site);
    BigDecimal count = ratio.getDenominator().getValue();
    if (amount.isEmpty() || count == null) {
      return "";
    }
    String per =
        count.compareTo(BigDecimal.ONE) == 0
            ? results.unit(ratio.getDenominator())
            : results.withUnit(ratio.getDenominator(), site);
    return per.isEmpty() ? amount : amount + "/" + per;
  }
}

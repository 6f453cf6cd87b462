package org.dm1bridge.core.tabular.convert;

import java.util.Locale;
import java.util.Set;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.tabular.path.ElementType;
import org.jspecify.annotations.Nullable;

/**
 * A country, as free text that ought to be an ISO 3166 alpha-3 code. Any other text passes with a
 * warning.
 */
final class CountryConverter extends TextConverter {
  private static final Set<String> CODES =
      Locale.getISOCountries(Locale.IsoCountryCode.PART1_ALPHA3);

  CountryConverter(ElementType type) {
    super(type);
  }

  @Override
  public @Nullable Finding doubt(String text) {
    return CODES.contains(text)
        ? null
        : Finding.warning(
            "unusual-country",
            "This is not a three-letter country code of ISO 3166, such as DEU or JPN. It was carried as it is; correct it.");
  }
}

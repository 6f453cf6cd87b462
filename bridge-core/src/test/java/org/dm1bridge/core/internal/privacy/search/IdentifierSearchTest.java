package org.dm1bridge.core.internal.privacy.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.chrono.JapaneseDate;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.hub.KnownIdentifiers;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.junit.jupiter.api.Test;

class IdentifierSearchTest {
  private static final IdentifierSearch SCREEN = new IdentifierSearch(new MappingFiles(null));
  private static final List<String> LANGUAGES =
      List.of(
          "en", "en-GB", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "nb", "fi", "is", "pl",
          "ja");

  @Test
  void judgesNotesInEachLanguage() throws IOException {
    Predicate<String> search = text -> false;
    List<String> wrong = new ArrayList<>();
    String notes = IOUtils.resourceToString("/privacy/notes.txt", StandardCharsets.UTF_8);
    for (String line : notes.lines().filter(row -> !row.startsWith("#")).toList()) {
      String rest = line.substring(2);
      if (line.startsWith("=")) {
        String[] known = rest.split("\\|", -1);
        KnownIdentifiers secrets = new KnownIdentifiers();
        List.of(known[0].split(";", -1)).forEach(secrets::addName);
        secrets.add(LocalDate.parse(known[1].strip()));
        List.of(known[2].split(";", -1)).forEach(secrets::add);
        search = SCREEN.searchFor(secrets);
      } else if (search.test(rest) != line.startsWith("-")
          || search.test(Normalizer.normalize(rest, Normalizer.Form.NFD)) != line.startsWith("-")) {
        wrong.add(line);
      }
    }
    assertThat(notes).contains("\n- ", "\n+ ");
    assertThat(wrong).isEmpty();
  }

  @Property(seed = "14", tries = 200)
  void findsABirthDateAsEachLocaleWritesItAndNoOtherDay(
      @ForAll @IntRange(min = -15_000, max = 20_000) int epochDay) {
    LocalDate birth = LocalDate.ofEpochDay(epochDay);
    KnownIdentifiers secrets = new KnownIdentifiers();
    secrets.add(birth);
    Predicate<String> search = SCREEN.searchFor(secrets);
    for (String language : LANGUAGES) {
      for (FormatStyle style : FormatStyle.values()) {
        DateTimeFormatter format =
            DateTimeFormatter.ofLocalizedDate(style).withLocale(Locale.forLanguageTag(language));
        assertThat("Note: " + format.format(birth) + ", stable").matches(search);
        if (style != FormatStyle.SHORT) {
          assertThat("Note: " + format.format(birth.plusDays(400))).matches(search.negate());
        }
      }
    }
    assertThat(
            DateTimeFormatter.ofPattern("Gy年M月d日", Locale.JAPAN).format(JapaneseDate.from(birth)))
        .matches(search);
  }

  @Property(seed = "14", tries = 300)
  void findsAPartOfANameHoweverItIsTyped(
      @ForAll
          @Chars({'b', 'k', 'r', 'a', 'é', 'ü', 'ø', 'ł', 'ñ', 'å'})
          @StringLength(min = 4, max = 12)
          String letters) {
    String name = StringUtils.capitalize(letters);
    KnownIdentifiers secrets = new KnownIdentifiers();
    secrets.addName("Dr. Eva van " + name);
    Predicate<String> search = SCREEN.searchFor(secrets);
    assertThat(
            List.of(
                name + "s",
                name + "'s",
                "Smith-" + name,
                "eva" + letters,
                name.toUpperCase(Locale.ROOT),
                StringUtils.stripAccents(name),
                Normalizer.normalize(name, Normalizer.Form.NFD)))
        .allMatch(form -> search.test("Seen with " + form + " today"));
    assertThat("The Dr came by van for an evaluation").matches(search.negate());
  }

  @Property(seed = "14", tries = 300)
  void passesAnyListOfResults(
      @ForAll @Size(min = 2, max = 8) List<@IntRange(min = 1, max = 999) Integer> results) {
    Predicate<String> search = SCREEN.searchFor(new KnownIdentifiers());
    assertThat("CK " + StringUtils.join(results, ", ")).matches(search.negate());
    assertThat("CK " + StringUtils.join(results, " ") + " U/L").matches(search.negate());
  }
}

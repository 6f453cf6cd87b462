package org.dm1bridge.core.internal.fhir.scan;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.dm1bridge.core.internal.fhir.normalise.ResourceParser;
import org.dm1bridge.core.internal.fhir.write.Transactions;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScannerTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @Provide
  Arbitrary<List<String>> texts() {
    return Arbitraries.strings()
        .withChars("ab\"\\{}[],:<>&'\n\té漢")
        .ofMinLength(1)
        .ofMaxLength(9000)
        .map(text -> "x" + text + "x")
        .list()
        .ofMinSize(1)
        .ofMaxSize(25);
  }

  private static List<Observation> observations(List<String> texts) {
    List<Observation> observations = new ArrayList<>();
    for (String text : texts) {
      Observation observation =
          new Observation()
              .setValue(new StringType(text))
              .setSubject(new Reference("Patient/" + text.length()));
      observation.setId("o" + observations.size());
      observations.add(observation);
    }
    return observations;
  }

  private static void assertSame(List<RawResource> entries, List<String> texts) {
    assertThat(entries)
        .extracting(RawResource::subject)
        .isEqualTo(texts.stream().map(text -> "Patient/" + text.length()).toList());
    assertThat(entries)
        .extracting(
            entry ->
                ((Observation) new ResourceParser().parse(entry, false).resource())
                    .getValue()
                    .primitiveValue())
        .isEqualTo(texts);
    assertThat(entries).allMatch(entry -> entry.fullUrl().equals(Fhir.BASE + entry.key()));
  }

  @Property(tries = 30, seed = "6")
  void aJsonBundleIsCutIntoItsResourcesInAnyLayout(
      @ForAll("texts") List<String> texts, @ForAll boolean sorted, @ForAll boolean indented)
      throws IOException {
    Object bundle =
        JSON.readValue(
            Fhir.context()
                .newJsonParser()
                .encodeResourceToString(Transactions.of(observations(texts))),
            Object.class);
    byte[] json =
        JSON.copy()
            .configure(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS, sorted)
            .configure(SerializationFeature.INDENT_OUTPUT, indented)
            .writeValueAsBytes(bundle);
    List<RawResource> entries = new ArrayList<>();
    FhirFiles.scanJson("b.json", new ByteArrayInputStream(json), entries::add);
    assertSame(entries, texts);
  }

  @Property(tries = 15, seed = "6")
  void anXmlBundleIsCutIntoItsResources(@ForAll("texts") List<String> texts) throws IOException {
    List<RawResource> entries = new ArrayList<>();
    XmlScanner.scan(
        "b.xml",
        new StringReader(
            Fhir.context()
                .newXmlParser()
                .encodeResourceToString(Transactions.of(observations(texts)))),
        entries::add);
    assertSame(entries, texts);
  }

  @ParameterizedTest
  @CsvSource({
    "Patient/1,Patient/1",
    "https://h.test/r4/Patient/1/_history/2,Patient/1",
    "URN:UUID:AB,urn:uuid:ab",
    "Patient?_id=1,Patient/1",
    "https://h.test/Patient?active=true&identifier=http://s.test/mrn%7Ca+b,Patient?identifier=http://s.test/mrn|a+b"
  })
  void eachFormOfAReferenceHasOneAlias(String reference, String alias) {
    assertThat(ReferenceAliases.of(reference)).isEqualTo(alias);
  }
}

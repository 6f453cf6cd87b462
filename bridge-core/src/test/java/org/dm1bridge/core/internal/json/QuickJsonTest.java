package org.dm1bridge.core.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.testing.Needs;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** HAPI's parser is the judge of both quick paths. */
class QuickJsonTest {
  private static Resource decode(String json) {
    byte[] bytes = json.getBytes(UTF_8);
    return ResourceDecoder.decode(bytes, 0, bytes.length);
  }

  private static String hapi(Resource resource) {
    return Fhir.context().newJsonParser().encodeResourceToString(resource);
  }

  /** Holds both paths against HAPI, and tells whether neither had to leave the resource to it. */
  private static boolean agreesQuickly(Resource resource) {
    String quick = ResourceEncoder.quickly(resource);
    String json = hapi(resource);
    assertThat(ResourceEncoder.encode(resource)).isEqualTo(json);
    Resource decoded = decode(json);
    if (decoded != null) {
      assertThat(decoded.equalsDeep((Resource) Fhir.context().newJsonParser().parseResource(json)))
          .as(json)
          .isTrue();
      assertThat(hapi(decoded)).isEqualTo(json);
    }
    return quick != null && decoded != null;
  }

  @Test
  void agreesWithHapiOnOtherPeoplesResources() throws IOException {
    List<File> files =
        new ArrayList<>(
            List.of(Needs.shared("data/synthea/patients").toFile().listFiles()).stream()
                .sorted()
                .limit(3)
                .toList());
    files.addAll(
        List.of(
            Needs.shared("data/rarelink/fhir/patient.json").toFile(),
            Needs.shared("data/rarelink/fhir/variant.json").toFile()));
    int quick = 0;
    for (File file : files) {
      for (Bundle.BundleEntryComponent entry :
          Fhir.context()
              .newJsonParser()
              .parseResource(Bundle.class, Files.readString(file.toPath()))
              .getEntry()) {
        DomainResource resource = (DomainResource) entry.getResource();
        Elements.walk(resource, Reference.class, reference -> reference.setResource(null));
        agreesQuickly(resource);
        quick +=
            agreesQuickly(
                    resource.setText(null).setId(resource.getIdPart().replace("urn:uuid:", "")))
                ? 1
                : 0;
      }
    }
    assertThat(quick).isGreaterThan(250);
  }

  @Property(seed = "8", tries = 300)
  void agreesWithHapiOnAnyTextAndNumber(
      @ForAll @StringLength(max = 12) String text,
      @ForAll BigDecimal number,
      @ForAll boolean absent) {
    Observation observation =
        new Observation()
            .setCode(new CodeableConcept().setText(text))
            .setValue(new Quantity().setValue(number));
    observation.getMeta().addProfile("urn:x");
    observation
        .getStatusElement()
        .setValue(absent ? null : Observation.ObservationStatus.FINAL)
        .addExtension(Fhir.DATA_ABSENT, new CodeType("unknown"));
    observation
        .addExtension()
        .setUrl("urn:outer")
        .addExtension("inner", new StringType("x" + text));
    observation.addComponent().getCode();
    assertThat(agreesQuickly(observation.setId("a1"))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"colour\":\"red\"", "\"status\":\"done\"", "\"status\":[\"final\"]",
            "\"category\":{\"text\":\"x\"}", "\"effectiveDateTime\":\"2023-02-29\"",
            "\"valueInteger\":\"1\"",
        "\"valueInteger\":1,\"valueString\":\"x\"", "\"code\":{}", "\"status\":null",
            "\"subjectPatient\":{\"display\":\"x\"}", "\"extension\":[{\"valueString\":\"x\"}]",
            "\"valueInteger\":3000000000"
      })
  void leavesAnyFaultToHapi(String member) {
    assertThat(decode("{\"resourceType\":\"Observation\",\"id\":\"1\"}")).isNotNull();
    assertThat(decode("{\"resourceType\":\"Observation\",\"id\":\"1\"," + member + "}")).isNull();
  }
}

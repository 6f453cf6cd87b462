package org.dm1bridge.sync.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dm1bridge.core.spi.PseudonymKey;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.sync.internal.destination.ResourceParts;
import org.junit.jupiter.api.Test;

/**
 * Stored state depends on all of this. A change here needs a migration, not a new expected value.
 */
class StoredFormatsTest {
  @Test
  void aResourcesPartsKeepTheirNamesAndSpelling() {
    Map<String, String> parts =
        ResourceParts.split(
            """
        {"resourceType":"Observation","id":"1","meta":{"versionId":"4","profile":["p"]},"valueQuantity":{"value":0.00000010,"code":"g"},
         "extension":[{"url":"a"},{"url":"b"},{"url":"a"}],"status":"final","_status":{"id":"s"}}""");
    assertThat(parts.keySet())
        .containsExactly(
            "(version)",
            "meta.profile",
            "value",
            "extension:a",
            "extension:b",
            "extension:a#2",
            "status");
    assertThat(parts)
        .containsEntry("value", "{\"valueQuantity\":{\"code\":\"g\",\"value\":0.00000010}}");
  }

  @Test
  void hashesAreThoseThatOpenSslGives() {
    assertThat(
            Fingerprints.value(
                new PseudonymKey(Map.of("BRIDGE_PSEUDONYM_KEY", "k")), "s", "i", "p", "v"))
        .isEqualTo("2DB1B7D3190D51A2");
    assertThat(Fingerprints.studyId("REDCap https://redcap.example.org/api project 17"))
        .isEqualTo("REDCAP-D508102529");
  }

  @Property(tries = 100, seed = "8")
  void joiningPartsGivesTheResourceBack(
      @ForAll List<@IntRange(max = 3) Integer> urls, @ForAll BigDecimal value) {
    ObjectNode resource =
        ResourceParts.JSON.createObjectNode().put("resourceType", "Observation").put("id", "1");
    resource.putObject("valueQuantity").put("value", value);
    urls.forEach(
        url ->
            resource
                .withArrayProperty("extension")
                .addObject()
                .put("url", "u" + url)
                .put("valueInteger", resource.path("extension").size()));
    String json = ResourceParts.text(resource);
    assertThat(
            ResourceParts.text(
                ResourceParts.join("Observation/1", ResourceParts.split(json).values())))
        .isEqualTo(json);
  }

  /** A new setting must be in the text, and must leave the text of a study without it as it is. */
  @Test
  void aStudysTextHoldsEverySettingInItsStoredSpelling() {
    assertThat(Fingerprints.text(Study.NONE))
        .isEqualTo(
            "Study[id=null, title=null, site=null, country=null, timezone=Z, referenceDate=null, trialSummary={}, consentAssumed=false, keepEarlier=false, consentFields={}, identifiers=[], notIdentifiers=[], missingDataCodes={}, files={}, cohort=Cohort[olderThan=null, conditions=[], minEncounters=null], withholdFreeText=false]");
    assertThat(Study.class.getRecordComponents()).as("Add it to Fingerprints.text").hasSize(21);
    assertThat(Study.Cohort.class.getRecordComponents()).hasSize(3);
  }
}

package org.dm1bridge.app.service.setup.privacy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.Conversion;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each switch, held against what a conversion then lets out. */
class PrivacyEditTest {
  private static final Map<String, String> KEY = Map.of("BRIDGE_PSEUDONYM_KEY", "a key for tests");

  @TempDir Path temp;

  private ProjectFiles files =
      new ProjectFiles(
          Map.of(
              "dictionary.csv",
              """
              Variable / Field Name,Form Name,Field Type,Field Label,"Choices, Calculations, OR Slider Labels",Identifier?
              record_id,intake,text,Record ID,,
              flagged,intake,text,Gait,,y
              listed,intake,text,Grip,,
              marked,intake,text,Speech,,
              omitted,intake,text,Sleep,,
              remark,intake,notes,Remarks,,
              drug,intake,text,Drug,,
              dob,intake,text,Date of birth,,
              agreed,intake,yesno,Informed consent given?,,
              reuse,intake,yesno,Question 6,,
              q7,intake,yesno,Question 7,,
              """,
              "records.csv",
              """
              record_id,flagged,listed,marked,omitted,remark,drug,dob,agreed,reuse,q7
              1,waddling,feeble,slurred,restless,tires quickly,Mexiletine,4 March 1980,1,1,0
              refuser,,,,,,,,0,0,0
              leaver,,,,,,,,1,1,1
              """,
              "study.yaml",
              "freeText: core-only\nidentifiers: [listed]\n",
              "fields.csv",
              """
              field,target,unit,choices,basis,note
              marked,identifier,,,confirmed,
              omitted,omit,,,confirmed,
              drug,CM.CMTRT,,,confirmed,
              agreed,consent,,1=permit | 0=deny,confirmed,
              reuse,consent[secondary-research],,1=permit | 0=deny,confirmed,
              """));

  private Path folderOf(ProjectFiles project) throws IOException {
    Path folder = Files.createTempDirectory(temp, "");
    for (Map.Entry<String, String> file : project.texts().entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    return folder;
  }

  private PrivacyEdit move(boolean on, String added, String... keys) throws IOException {
    Map<String, Boolean> switches = new TreeMap<>();
    Stream.of(keys).forEach(key -> switches.put(key, on));
    PrivacyEdit edit =
        PrivacyEdit.of(
            new PrivacyChanges(switches, Map.of(), Map.of(), added, "withdrawal"),
            new PrivacyFiles(files, temp),
            draft -> Pipeline.survey(Options.of(folderOf(draft)).environment(KEY)).privacy());
    files = edit.mistakes().isEmpty() ? edit.files() : files;
    return edit;
  }

  /** The text of all that leaves. */
  private String converted(Purpose purpose) throws IOException {
    Path out = Files.createTempDirectory(temp, "").resolve("out");
    Bridge.convert(
        Conversion.of(folderOf(files)).to("fhir").purpose(purpose).environment(KEY).out(out));
    StringBuilder text = new StringBuilder();
    try (Stream<Path> written = Files.walk(out)) {
      for (Path file :
          written
              .filter(one -> Files.isRegularFile(one) && !one.startsWith(out.resolve("report")))
              .toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }

  @Test
  void aFieldIsReleasedAndWithheldWhicheverFileHeldIt() throws IOException {
    String[] keys = {"withhold:flagged", "withhold:listed", "withhold:marked", "withhold:omitted"};
    String[] values = {"waddling", "feeble", "slurred", "restless"};
    assertThat(converted(Purpose.CORE)).doesNotContain(values);
    assertThat(move(false, "", keys).summary())
        .isEqualTo("Privacy: released flagged, listed, marked, omitted");
    assertThat(converted(Purpose.CORE)).contains(values);
    assertThat(converted(Purpose.SECONDARY_RESEARCH)).doesNotContain(values);
    move(true, "", "text:flagged");
    assertThat(converted(Purpose.SECONDARY_RESEARCH)).contains("waddling", "keepFreeText");
    move(true, "", keys);
    assertThat(converted(Purpose.CORE)).doesNotContain(values);
    assertThat(move(false, "", "withhold:dob").mistakes()).containsOnlyKeys("withhold:dob");
    assertThat(move(true, "", "text:flagged").mistakes()).containsOnlyKeys("text:flagged");
  }

  @Test
  void freeTextLeavesForTheStudyAloneUnlessItIsSwitchedOn() throws IOException {
    assertThat(converted(Purpose.CORE)).contains("tires quickly", "freeText: core-only");
    move(true, "", "text:remark");
    assertThat(converted(Purpose.SECONDARY_RESEARCH)).contains("tires quickly");
    move(false, "", "text:remark");
    assertThat(converted(Purpose.SECONDARY_RESEARCH))
        .contains("Mexiletine", "freeText: listed-only")
        .doesNotContain("tires quickly");
  }

  @Test
  void keepingATextLiftsNoRuleForIdentifiers() throws IOException {
    move(true, "", "text:remark");
    files =
        files.with(
            "dictionary.csv", files.text("dictionary.csv").replace("Remarks,,", "Remarks,,y"));
    assertThat(converted(Purpose.CORE)).doesNotContain("tires quickly");
  }

  @Test
  void underWithholdAReleasedFieldKeepsItsTextButAReleaseAddsNone() throws IOException {
    files = files.with("study.yaml", "freeText: withhold\nnotIdentifiers: [remark]\n");
    assertThat(converted(Purpose.CORE)).contains("tires quickly");
    assertThat(move(false, "", "withhold:flagged").mistakes()).isEmpty();
    assertThat(converted(Purpose.CORE)).contains("tires quickly").doesNotContain("waddling");
  }

  @Test
  void aConsentFieldComesBackWithItsPurposeAndChoices() throws IOException {
    move(false, "", "consent:reuse");
    assertThat(new PrivacyFiles(files, temp).switchedOff()).containsExactly("reuse");
    assertThat(move(true, "", "consent:reuse").mistakes()).isEmpty();
    assertThat(files.text("fields.csv"))
        .contains("reuse,consent[secondary-research],,1=permit | 0=deny,")
        .doesNotContain("Switched off");
    assertThat(files.text("study.yaml")).doesNotContain("reuse");
  }

  @Test
  void aConsentFieldCountsOnlyWhileItIsSwitchedOn() throws IOException {
    move(false, "", "consent:agreed", "consent:reuse");
    assertThat(converted(Purpose.CORE)).contains("refuser", "leaver");
    move(true, "q7", "consent:agreed");
    assertThat(converted(Purpose.CORE)).contains("Mexiletine").doesNotContain("refuser", "leaver");
    move(false, "", "consent:q7");
    assertThat(converted(Purpose.CORE)).contains("leaver").doesNotContain("refuser");
  }
}

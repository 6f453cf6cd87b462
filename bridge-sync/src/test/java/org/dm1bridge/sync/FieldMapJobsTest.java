package org.dm1bridge.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.Test;

class FieldMapJobsTest extends SyncFixture {
  private static final String HEADER = "field,target,unit,choices,basis,note\n";

  private void project() throws IOException {
    one.small("1")
        .field("hobby", "extras", "", "text", "Favourite pastime")
        .field("nick", "extras", "", "text", "Surname");
  }

  @Test
  void aChangedMapOrTableIsAChangedSettingAndAChangedNoteIsNot() throws IOException {
    project();
    Path map = Files.writeString(folder.resolve("map.csv"), HEADER + "hobby,,,,,\n");
    Path lookup = Files.createDirectories(folder.resolve("own/cdisc/lookup"));
    configure(job("up", "ONE", "FHIR", "study: study.yaml", "fields: map.csv", "mappings: own"));
    run("up");
    one.age();
    Files.writeString(map, HEADER + "hobby,,,,,A remark\n");
    assertThat(run("up").read()).isZero();
    Files.writeString(map, HEADER + "hobby,omit,,,,\n");
    assertThat(run("up").read()).isEqualTo(1);
    Files.writeString(lookup.resolve("excluded.csv"), "resource,where,reason\n");
    assertThat(run("up").read()).isEqualTo(1);
  }

  @Test
  void autoDraftsFromAServersDictionaryAndTravelsWithTheSnapshot() throws IOException {
    project();
    configure(job("copy", "ONE", "{folder: out}", "study: study.yaml", "fields: auto"));
    run("copy");
    assertThat(folder.resolve("out/fields.csv")).content().contains("nick,identifier");
    assertThat(run("copy").written()).isZero();
  }

  @Test
  void aFoldersDraftFollowsItsStudyFile() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Files.writeString(in.resolve("records.csv"), "record_id,mood\n1,calm\n");
    Files.writeString(
        in.resolve("dictionary.csv"),
        "field_name,form_name,field_type,field_label\nrecord_id,visit,text,Record\nmood,visit,text,Mood\n");
    Path study = Files.writeString(in.resolve("study.yaml"), "id: REG\n");
    configure(job("copy", "{folder: in}", "{folder: out}", "fields: auto"));
    run("copy");
    assertThat(run("copy").written()).isZero();
    Files.writeString(study, "id: REG\nidentifiers: [mood]\n");
    run("copy");
    assertThat(folder.resolve("out/fields.csv")).content().contains("mood,identifier");
  }

  @Test
  void anEditReturnsToItsMappedCellAndCellsThatStayedBehindAreKept() throws IOException {
    project();
    one.field("na", "extras", "", "text", "Sodium", "", "", "number")
        .field("code", "extras", "", "text", "Locker")
        .field("kit", "extras", "", "checkbox", "Kit", "1, Red | 2, Blue");
    Map<String, String> kept = Map.of("hobby", "juggling", "code", "K-77", "kit___2", "1");
    kept.forEach((column, text) -> one.set("1", column, text));
    one.set("1", "na", "141.5");
    Files.writeString(
        folder.resolve("map.csv"),
        HEADER
            + "na,LB[SODIUM].LBORRES,mmol/L,,,\nhobby,omit,,,,\ncode,identifier,,,,\nkit___2,omit,,,,\n");
    String[] keys = {"study: study.yaml", "fields: map.csv"};
    configure(job("up", "ONE", "FHIR", keys), job("down", "FHIR", "ONE", keys));
    run("up");
    Observation sodium =
        fhir.all(Observation.class).stream()
            .filter(Observation::hasValueQuantity)
            .filter(
                each -> "141.5".equals(each.getValueQuantity().getValueElement().asStringValue()))
            .findFirst()
            .orElseThrow();
    sodium.getValueQuantity().setValue(new BigDecimal("139"));
    fhir.put(sodium);
    run("down");
    assertThat(one.get("1", "na")).isEqualTo("139");
    kept.forEach((column, text) -> assertThat(one.get("1", column)).as(column).isEqualTo(text));
  }

  @Test
  void jobsInTwoDirectionsCannotHaveTwoMaps() {
    assertThatThrownBy(
            () ->
                configure(
                    job("up", "ONE", "FHIR", "fields: auto"),
                    job("down", "FHIR", "ONE", "fields: map.csv")))
        .hasMessageContaining("the same fields");
  }
}

package org.dm1bridge.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** define.xml states a method only for what was derived, and DM follows from the disposition. */
class ValueOriginsTest {
  @TempDir Path folder;

  private Path input(Map<String, String> files) throws IOException {
    Path input = Files.createDirectory(folder.resolve("input"));
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(input.resolve(file.getKey()), file.getValue());
    }
    return input;
  }

  /** The package, whose define.xml is the same by way of FHIR. */
  private Output toSdtm(Path input) {
    Output direct = Cli.convert(input, "sdtm", folder.resolve("direct"), "--format", "csv");
    Path fhir = Cli.convert(input, "fhir", folder.resolve("fhir")).folder();
    assertThat(
            Cli.convert(fhir, "sdtm", folder.resolve("detour"), "--format", "csv")
                .text("define.xml"))
        .isEqualTo(direct.text("define.xml"));
    return direct;
  }

  @Test
  void sdtmInputKeepsWhatItsDefineXmlSaysAndGetsNoMethodOfOurs() throws IOException {
    Output output =
        toSdtm(
            input(
                Map.of(
                    "dm.csv",
                        """
            STUDYID,DOMAIN,USUBJID,SUBJID,RFSTDTC,SITEID,AGE,AGEU,SEX,ARMCD,ARM,COUNTRY,BRTHDTC
            T,DM,T-1,1,2023-03-01,01,61,YEARS,F,A,Drug A,USA,1961-04-09
            T,DM,T-2,2,2023-03-05,01,67,YEARS,M,P,Placebo,USA,1955-07-21
            """,
                    "face.csv",
                        """
            STUDYID,DOMAIN,USUBJID,FASEQ,FATESTCD,FATEST,FAOBJ,FAORRES
            T,FA,T-1,1,SEV,Severity,Rash,MILD
            """,
                    "co.csv",
                        """
            STUDYID,DOMAIN,USUBJID,COSEQ,COVAL
            T,CO,T-1,1,Write to someone@example.org
            """,
                    "vs.csv",
                        """
            STUDYID,DOMAIN,USUBJID,VSSEQ,VSTESTCD,VSTEST,VSORRES,VSSTRESN,VSBLFL,EPOCH,VSDTC
            T,VS,T-1,1,PULSE,Pulse Rate,70,70,Y,SCREENING,2023-03-01
            T,VS,T-1,2,BMI,Body Mass Index,25,25,Y,SCREENING,2023-03-01
            """,
                    "define.xml",
                        """
            <ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:def="http://www.cdisc.org/ns/def/v2.0"><Study><MetaDataVersion>
            <def:ValueListDef OID="V"><ItemRef ItemOID="B" MethodOID="MB"><def:WhereClauseRef WhereClauseOID="W"/></ItemRef></def:ValueListDef>
            <def:WhereClauseDef OID="W"><RangeCheck Comparator="EQ" def:ItemOID="T"><CheckValue>BMI</CheckValue></RangeCheck></def:WhereClauseDef>
            <ItemGroupDef OID="DM" Name="DM"><ItemRef ItemOID="A" MethodOID="MA"/></ItemGroupDef>
            <ItemGroupDef OID="VS" Name="VS"><ItemRef ItemOID="T"/><ItemRef ItemOID="R"/></ItemGroupDef>
            <ItemDef OID="A" Name="AGE" DataType="integer" def:CommentOID="C"><def:Origin Type="Derived"/></ItemDef>
            <ItemDef OID="T" Name="VSTESTCD" DataType="text"/>
            <ItemDef OID="R" Name="VSORRES" DataType="text"><def:ValueListRef ValueListOID="V"/></ItemDef>
            <ItemDef OID="B" Name="BMI" DataType="float"><def:Origin Type="Derived"/></ItemDef>
            <MethodDef OID="MA"><Description><TranslatedText>Years at screening</TranslatedText></Description></MethodDef>
            <MethodDef OID="MB"><Description><TranslatedText>Weight over height squared</TranslatedText></Description></MethodDef>
            <def:CommentDef OID="C"><Description><TranslatedText>Rounded down</TranslatedText></Description></def:CommentDef>
            </MetaDataVersion></Study></ODM>
            """)));
    DefineXml define = DefineXml.of(output);

    for (String item :
        List.of(
            "DM.ARM", "DM.RFSTDTC", "VS.EPOCH", "VS.VSBLFL", "VS.VSSTRESN", "VS.VSORRES.PULSE")) {
      assertThat(define.origins(item)).as(item).containsExactly("Predecessor ");
      assertThat(define.method(item)).as(item).isEmpty();
    }
    assertThat(define.origins("DM.AGE")).containsExactly("Derived ");
    assertThat(define.method("DM.AGE")).isEqualTo("Years at screening");
    assertThat(define.xml().select("MethodDef[OID~=^MT.(DM|VS)]")).hasSize(3);
    assertThat(define.origins("DM.BRTHDTC")).containsExactly("Derived Sponsor");
    assertThat(define.method("DM.BRTHDTC")).contains("cut to its month");
    assertThat(output.guide())
        .contains("the origin is Predecessor")
        .doesNotContain("FHIR element behind", "\nFA\n");
    Output detour = new Output(folder.resolve("detour"));
    assertThat(detour.rows("co.csv")).hasSize(1);
    assertThat(detour.findings("clinical-values-unmapped")).isEmpty();
    assertThat(define.method("VS.VSORRES.BMI")).isEqualTo("Weight over height squared");
    assertThat(output.text("define.html")).contains("Rounded down", "DM.ARM of the source dataset");
  }

  @Test
  void whatAFormAsksForIsCollected() throws IOException {
    DefineXml define =
        DefineXml.of(
            toSdtm(
                input(
                    Map.of(
                        "dictionary.csv",
                            """
            field_name,form_name,field_type,field_label,select_choices_or_calculations,text_validation_type_or_show_slider_number
            record_id,intake,text,Record,,
            years,intake,text,Years,,integer
            began,intake,text,First day,,date_ymd
            sodium,intake,text,Sodium,,number
            flag,intake,radio,Range,"1, Low | 2, High",
            drug,intake,text,Drug,,
            still,intake,yesno,Still taken,,
            """,
                        "records.csv",
                            "record_id,years,began,sodium,flag,drug,still\n1,44,2023-01-05,150,2,Aspirin,1\n",
                        "fields.csv",
                            """
            field,target,unit,choices
            years,DM.AGE,,
            began,DM.RFSTDTC,,
            sodium,LB[SODIUM].LBORRES,mmol/L,
            flag,LB[SODIUM].LBNRIND,,1=LOW | 2=HIGH
            drug,CM.CMTRT,,
            still,CM.CMENRTPT,,1=ONGOING | 0=BEFORE
            """))));

    for (String item : List.of("DM.AGE", "DM.RFSTDTC", "LB.LBNRIND", "CM.CMENRTPT")) {
      assertThat(define.origins(item)).as(item).containsExactly("Collected Investigator");
      assertThat(define.method(item)).as(item).isEmpty();
      assertThat(define.xml().select("ItemDef[OID=IT." + item + "] def|PDFPageRef"))
          .as(item)
          .hasSize(1);
    }
  }

  @Test
  void demographicsFollowFromTheDisposition() throws IOException {
    Output output =
        toSdtm(
            input(
                Map.of(
                    "protocol.json",
                    Files.readString(Needs.project("samples/registry/protocol.json")),
                    "records.csv",
                    """
            record_id,snomedct_422549004,snomedct_399423000,snomedct_278844005,snomedct_398299004,dm1_completion_outcome,dm1_completion_date
            1,LATE,2023-11-17,snomedct_419099009,2024-03-27,dm1_completed,2024-06-01
            2,DIED,2023-11-17,,,dm1_death,2025-01-15
            3,FAILED,2023-11-17,,,dm1_screen_failure,2023-11-18
            """)));

    assertThat(output.rows("dm.csv"))
        .extracting(
            row ->
                String.join(
                    "|",
                    List.of(
                            "SUBJID",
                            "RFSTDTC",
                            "RFENDTC",
                            "RFPENDTC",
                            "DTHDTC",
                            "DTHFL",
                            "ARMCD",
                            "ARMNRS")
                        .stream()
                        .map(name -> row.getOrDefault(name, ""))
                        .toList()))
        .containsExactly(
            "DIED|2023-11-17|2025-01-15|2025-01-15|2025-01-15|Y|DM1|",
            "FAILED|||2023-11-18||||SCREEN FAILURE",
            "LATE|2023-11-17|2024-03-27|2024-03-27|2024-03-27|Y|DM1|");
    assertThat(output.findings("disposition-conflict"))
        .singleElement()
        .asString()
        .contains("LATE", "after the subject's death");
    assertThat(output.guide())
        .as("SITEID is empty, and the guide cannot know why")
        .contains("CORE-000356", "missing in the source, or it was withheld");
  }
}

package org.dm1bridge.cdisc.internal.define;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dm1bridge.core.spi.io.InputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DefineReaderTest {
  @TempDir Path folder;

  private Define read(String metadata) throws IOException {
    return DefineReader.read(
        InputFile.of(
            Files.writeString(
                folder.resolve("define.xml"),
                "<ODM xmlns:def='http://www.cdisc.org/ns/def/v2.1'><Study><MetaDataVersion>"
                    + metadata
                    + "</MetaDataVersion></Study></ODM>")));
  }

  @Test
  void readsAStudyReferenceWithoutValueLists() throws IOException {
    Define define =
        read(
            "<ItemGroupDef Name='DI'><ItemRef ItemOID='I'/><ItemRef ItemOID='GONE'/><def:Class Name='STUDY REFERENCE'/></ItemGroupDef><ItemDef OID='I' Name='DISEQ' DataType='integer'/>");
    assertThat(define.datasets().get(0).observationClass()).isEqualTo("STUDY REFERENCE");
    assertThat(define.datasets().get(0).variables()).singleElement().matches(Define.Item::isNumber);
    assertThat(define.unresolved()).containsExactly("GONE");
  }

  @Test
  void readsTheAttributesOfVersion1() throws IOException {
    Define.Group group =
        read("<ItemGroupDef Name='DM' def:Label='Demographics' def:DomainKeys='STUDYID, USUBJID'/>")
            .datasets()
            .get(0);
    assertThat(group.label()).isEqualTo("Demographics");
    assertThat(group.keys()).containsExactly("STUDYID", "USUBJID");
  }
}

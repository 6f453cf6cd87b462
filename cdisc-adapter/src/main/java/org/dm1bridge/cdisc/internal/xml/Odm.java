package org.dm1bridge.cdisc.internal.xml;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.stream.Stream;
import org.dm1bridge.cdisc.internal.dataset.Oids;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;

/** What define.xml and an ODM data file have in common. */
public final class Odm {
  private Odm() {}

  /**
   * Starts a file, up to the place of the study's MetaDataVersion, with further attributes of its
   * root.
   */
  public static Markup start(
      Writer out, StudyDatasets study, String kind, Instant createdAt, String... attributes)
      throws IOException {
    String id = study.studyId();
    Stream<String> common =
        Stream.of(
            "xmlns",
            "http://www.cdisc.org/ns/odm/v1.3",
            "ODMVersion",
            "1.3.2",
            "FileType",
            "Snapshot",
            "FileOID",
            Oids.study(id) + "." + kind,
            "CreationDateTime",
            createdAt.toString(),
            "SourceSystem",
            "DM1 Bridge");
    return Markup.xml(out)
        .open("ODM", Stream.concat(common, Stream.of(attributes)).toArray(String[]::new))
        .open("Study", "OID", Oids.study(id))
        .open("GlobalVariables")
        .leaf("StudyName", id)
        .leaf("StudyDescription", study.title().isEmpty() ? id : study.title())
        .leaf("ProtocolName", id)
        .close();
  }
}

package org.dm1bridge.cdisc.internal.xml;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import org.dm1bridge.cdisc.internal.dataset.Oids;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.core.spi.xml.Odm;
import org.dm1bridge.core.spi.xml.XmlElement;
import org.dm1bridge.core.spi.xml.XmlWriter;

/** What stands before the MetaDataVersion, in define.xml and in an ODM data file. */
public final class OdmHeader {
  private OdmHeader() {}

  /** The root element. The kind of file ends its OID. */
  public static XmlElement root(StudyDatasets study, String kind, Instant createdAt) {
    return Odm.root("1.3.2", Oids.study(study.studyId()) + "." + kind, createdAt);
  }

  /** Starts a file and leaves its Study open. A character that XML forbids becomes a space. */
  public static XmlWriter write(XmlElement root, StudyDatasets study, Writer out)
      throws IOException {
    return write(root, study, XmlWriter.document(out, " "));
  }

  /** The same, in a document that is started. */
  public static XmlWriter write(XmlElement root, StudyDatasets study, XmlWriter document)
      throws IOException {
    String id = study.studyId();
    return document
        .open(root)
        .open(XmlElement.element("Study").with("OID", Oids.study(id)))
        .write(Odm.globalVariables(id, study.title().isEmpty() ? id : study.title(), id));
  }
}

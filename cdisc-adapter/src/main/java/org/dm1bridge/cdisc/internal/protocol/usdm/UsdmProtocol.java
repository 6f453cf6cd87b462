package org.dm1bridge.cdisc.internal.protocol.usdm;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.usdm.json.TextTemplateResolver;
import org.dm1bridge.cdisc.internal.protocol.usdm.json.UsdmParser;
import org.dm1bridge.cdisc.internal.protocol.usdm.json.UsdmPrinter;
import org.dm1bridge.cdisc.internal.protocol.usdm.json.UsdmValidator;
import org.dm1bridge.cdisc.internal.protocol.usdm.m11.PartyReshaper;
import org.dm1bridge.cdisc.internal.protocol.usdm.m11.StudyReshaper;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.terminology.Terminology;

/**
 * A protocol as USDM. It reads a USDM file into the hub, and shows any protocol in the hub as a
 * USDM tree.
 */
public final class UsdmProtocol {
  private final UsdmTables tables;
  private final FhirToUsdm reader;
  private final Protocol protocol;
  private final UsdmNode study;

  /** The hub's protocol as a USDM tree. */
  public UsdmProtocol(Protocol protocol, Terminology terminology) {
    this.protocol = protocol;
    tables = UsdmTables.of(terminology);
    reader = new FhirToUsdm(tables, protocol);
    study = reader.read();
    tables.reshaper().toUsdm(study);
  }

  /** Reads a USDM file into a record, as R4 resources. */
  public static void read(ProtocolJson json, HubRecord record, Terminology terminology) {
    UsdmTables tables = UsdmTables.of(terminology);
    UsdmNode study = new UsdmParser(json, tables.model()).parse();
    new UsdmValidator(json, tables.model(), terminology.files()).check(study);
    TextTemplateResolver.resolve(study, json);
    PartyReshaper.inferSponsor(study.one("versions"));
    String studyId = identifier(study).text();
    tables.reshaper().toM11(study);
    new UsdmToFhir(tables, record, studyId).write(study);
  }

  public UsdmNode study() {
    return study;
  }

  /** The source of STUDYID: the sponsor's identifier of the study, else its name, else empty. */
  public UsdmNode identifier() {
    return identifier(study);
  }

  private static UsdmNode identifier(UsdmNode study) {
    UsdmNode identifier = PartyReshaper.studyIdentifier(study.one("versions"));
    return identifier.isEmpty() ? study.one("name") : identifier.one("text");
  }

  /** The JSON document. Reports what USDM cannot hold, and what it requires that is missing. */
  public ObjectNode write(String file) {
    UsdmPrinter printer = new UsdmPrinter(tables.model(), study);
    ObjectNode json =
        ProtocolJson.object().put("usdmVersion", "4.0.0").put("systemName", "DM1 Bridge");
    json.set("study", printer.print(study));
    for (String element : reader.account(file)) {
      String message = "USDM has no place for this element of the protocol, so it was left out.";
      protocol.report(Finding.warning("not-in-target", message).quoting(element));
    }
    for (String attribute : printer.missingAttributes()) {
      String message =
          "USDM requires this attribute, and the protocol does not give it. A placeholder was written, and marked as one in extensionAttributes.";
      protocol.report(Finding.warning("protocol-incomplete", message).quoting(attribute));
    }
    return json;
  }

  /** The official title of a study version. */
  public static UsdmNode officialTitle(UsdmNode version) {
    return version.find(
        "titles", title -> title.codeOf("type").equals(StudyReshaper.OFFICIAL_TITLE));
  }
}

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
 * A protocol in USDM's terms: read from a file into the hub, or seen in the hub, whatever it came
 * from.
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
    tables.reshaper().unfold(study);
  }

  /** Reads a USDM file into a record, as R4 resources. */
  public static void read(ProtocolJson json, HubRecord record, Terminology terminology) {
    UsdmTables tables = UsdmTables.of(terminology);
    UsdmNode study = new UsdmParser(json, tables.model(), record).parse();
    new UsdmValidator(json, tables.model(), terminology.files(), record).check(study);
    TextTemplateResolver.resolve(study, json, record);
    PartyReshaper.findSponsor(study.one("versions"));
    String studyId = identifier(study).text();
    tables.reshaper().fold(study);
    new UsdmToFhir(tables, record, studyId).write(study);
  }

  public UsdmNode study() {
    return study;
  }

  /**
   * The value that is STUDYID: the sponsor's identifier of the study, else its name. It may be
   * empty.
   */
  public UsdmNode identifier() {
    return identifier(study);
  }

  private static UsdmNode identifier(UsdmNode study) {
    UsdmNode identifier = PartyReshaper.studyIdentifier(study.one("versions"));
    return identifier.isEmpty() ? study.one("name") : identifier.one("text");
  }

  /**
   * The whole JSON document. The record is told what USDM cannot hold, and what it requires that
   * the protocol lacks.
   */
  public ObjectNode write(String file) {
    UsdmPrinter printer = new UsdmPrinter(tables.model(), study);
    ObjectNode json =
        ProtocolJson.object().put("usdmVersion", "4.0.0").put("systemName", "DM1 Bridge");
    json.set("study", printer.print(study));
    reader
        .account(file)
        .forEach(
            element ->
                protocol
                    .record()
                    .report(
                        Finding.warning(
                                "not-in-target",
                                "USDM has no place for this element of the protocol, so it was left out.")
                            .quoting(element)));
    printer
        .lacking()
        .forEach(
            attribute ->
                protocol
                    .record()
                    .report(
                        Finding.warning(
                                "protocol-incomplete",
                                "USDM requires this attribute, and the protocol does not give it. A placeholder was written, and marked as one in extensionAttributes.")
                            .quoting(attribute)));
    return json;
  }

  /** The official title of a study version. */
  public static UsdmNode officialTitle(UsdmNode version) {
    return version.all("titles").stream()
        .filter(one -> one.codeOf("type").equals(StudyReshaper.OFFICIAL_TITLE))
        .findFirst()
        .orElse(UsdmNode.none());
  }
}

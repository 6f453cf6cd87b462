package org.dm1bridge.cdisc.internal.protocol.usdm;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import org.dm1bridge.cdisc.internal.protocol.common.JsonFile;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.core.internal.finding.Finding;
import org.dm1bridge.core.internal.hub.HubRecord;
import org.dm1bridge.core.internal.terminology.Terminology;

/**
 * A protocol in USDM's terms: read from a file into the hub, or seen in the hub, whatever it came
 * from.
 */
public final class Usdm {
  private final UsdmTables tables;
  private final HubReader reader;
  private final Protocol protocol;
  private final Node study;

  /** The hub's protocol as a USDM tree. */
  public Usdm(Protocol protocol, Terminology terminology) {
    this.protocol = protocol;
    tables = UsdmTables.of(terminology);
    reader = new HubReader(tables, protocol);
    study = reader.read();
    Folding.unfold(study, tables);
  }

  /** Reads a USDM file into a record, as R4 resources. */
  public static void read(JsonFile json, HubRecord record, Terminology terminology) {
    UsdmTables tables = UsdmTables.of(terminology);
    Node study = new UsdmParser(json, tables.model(), record).parse();
    new UsdmChecks(json, tables.model(), terminology.files(), record).check(study);
    Templates.resolve(study, json, record);
    PartyFolding.findSponsor(study.one("versions"));
    String studyId = identifier(study).text();
    Folding.fold(study, tables);
    new HubWriter(tables, record, studyId).write(study);
  }

  public Node study() {
    return study;
  }

  /**
   * The value that is STUDYID: the sponsor's identifier of the study, else its name. It may be
   * empty.
   */
  public Node identifier() {
    return identifier(study);
  }

  private static Node identifier(Node study) {
    Node identifier = PartyFolding.studyIdentifier(study.one("versions"));
    return identifier.isEmpty() ? study.one("name") : identifier.one("text");
  }

  /**
   * The whole JSON document. The record is told what USDM cannot hold, and what it requires that
   * the protocol lacks.
   */
  public ObjectNode write(String file) {
    UsdmPrinter printer = new UsdmPrinter(tables.model(), study);
    ObjectNode json = JsonFile.object().put("usdmVersion", "4.0.0").put("systemName", "DM1 Bridge");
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
  public static Node officialTitle(Node version) {
    return version.all("titles").stream()
        .filter(one -> one.codeOf("type").equals(Folding.OFFICIAL_TITLE))
        .findFirst()
        .orElse(Node.none());
  }

  /** A number without the zeros that JSON writers add, as in 50.0; "" stays "". */
  public static String number(String text) {
    return text.isEmpty() ? "" : new BigDecimal(text).stripTrailingZeros().toPlainString();
  }
}

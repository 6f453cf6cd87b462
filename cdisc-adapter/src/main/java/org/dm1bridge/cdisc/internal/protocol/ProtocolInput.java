package org.dm1bridge.cdisc.internal.protocol;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolUrls;
import org.dm1bridge.cdisc.internal.protocol.common.R4Completer;
import org.dm1bridge.cdisc.internal.protocol.common.StatusTable;
import org.dm1bridge.cdisc.internal.protocol.udp.UdpReader;
import org.dm1bridge.cdisc.internal.protocol.usdm.UsdmProtocol;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.InputFile;

/** A study's protocol, as USDM JSON or as a UDP bundle. It has no subjects. */
public final class ProtocolInput implements InputFormat.Validating {
  private static final String USDM = "USDM protocol";
  private static final String UDP = "UDP protocol bundle";
  private static final Pattern OBJECT = Pattern.compile("\\s*+[{/]");
  private static final Pattern PATIENT = Pattern.compile("\"resourceType\"\\s*+:\\s*+\"Patient\"");
  private static final Pattern USDM_KEY =
      Pattern.compile("\"(?:usdmVersion\"\\s*+:|(?:study|clinicalStudy)\"\\s*+:\\s*+\\{)");

  /** Resource types that are not read, but do not make a bundle subject data either. */
  private static final Pattern DEFINITION =
      Pattern.compile(
          "Bundle|Binary|Citation|Evidence\\w*|Ingredient|Library|ValueSet|CodeSystem|DocumentReference|\\w+Definition");

  @Override
  public String description() {
    return "a study protocol as USDM 4 JSON or a Vulcan UDP bundle";
  }

  @Override
  public int rank() {
    return 5;
  }

  @Override
  public List<InputFile> claim(List<InputFile> files, Run run) throws IOException {
    List<InputFile> claimed = new ArrayList<>();
    for (InputFile file : files) {
      String head = file.head();
      if (!OBJECT.matcher(head).lookingAt()) {
        continue;
      }
      boolean fhir = head.contains("\"resourceType\"");
      if (fhir
          ? head.contains("\"entry\"") && !PATIENT.matcher(head).find() && isUdp(file)
          : USDM_KEY.matcher(head).find()) {
        file.recognisedAs(fhir ? UDP : USDM);
        claimed.add(file);
      }
    }
    return claimed;
  }

  /** Whether a file is a bundle that uses UDP. Subject data or the hub's own R4 rules that out. */
  private static boolean isUdp(InputFile file) throws IOException {
    boolean udp = false;
    boolean bundle = false;
    try (JsonParser parser = ProtocolJson.parser(file.reader())) {
      for (JsonToken token = parser.nextToken();
          token != null && !parser.getParsingContext().inRoot();
          token = parser.nextToken()) {
        String name = String.valueOf(parser.currentName());
        String text = token == JsonToken.VALUE_STRING ? parser.getText() : "";
        if (name.equals("fullUrl") && text.startsWith(Fhir.BASE)) {
          return false;
        }
        if (name.equals("resourceType") && !text.isEmpty()) {
          if (!UdpReader.TYPES.contains(text) && !DEFINITION.matcher(text).matches()) {
            return false;
          }
          bundle |= text.equals("Bundle");
        }
        udp |=
            text.startsWith(ProtocolUrls.UDP)
                || text.startsWith(ProtocolUrls.FIRST_BALLOT)
                || name.equals("associatedParty")
                || name.equals("recruitment");
      }
    } catch (JsonProcessingException e) {
      // The format that claims the file reports the fault when it reads it.

    }
    return udp && bundle;
  }

  @Override
  public Source open(List<InputFile> files, Run run) throws IOException {
    if (files.size() > 1) {
      String names = files.stream().map(InputFile::name).collect(Collectors.joining(", "));
      throw new BridgeException(
          "several-protocols",
          "The inputs hold several protocols: " + names + ". Give one at a time.");
    }
    InputFile file = files.get(0);
    HubRecord record = new HubRecord();
    ProtocolJson json = new ProtocolJson(file, record);
    if (file.kind().equals(USDM)) {
      UsdmProtocol.read(json, record, run.terminology());
    } else {
      new UdpReader(json, record, run.terminology()).read();
    }
    Protocol protocol = Objects.requireNonNull(Protocol.in(record));
    R4Completer.complete(protocol, new StatusTable(run.mappings()), file.name());
    String id = new UsdmProtocol(protocol, run.terminology()).identifier().text();
    if (!id.isEmpty()) {
      run.study(run.study().withDefaultId(id));
      if (!id.equals(run.study().id())) {
        String message =
            "The id in the study's settings is not the protocol's, and was used. Remove it to use the protocol's.";
        record.report(Finding.warning("study-id-differs", message).at(file.name(), 0).quoting(id));
      }
    }
    return new ProtocolSource(record);
  }

  @Override
  public void validate(List<InputFile> files, Run run) throws IOException {
    for (InputFile file : files) {
      try (Source source = open(List.of(file), run)) {
        HubRecord study = new HubRecord();
        source.addStudyData(study);
        run.tally().add(Account.ofStudy(study, false));
      }
    }
  }
}

package org.dm1bridge.core.internal.fhir.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.parser.IParser;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Parties;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;

/**
 * Writes a transaction for each subject, and one for the study. Each holds the sites and staff that
 * it refers to, so that a server accepts them in any order.
 */
final class BundleSink implements Sink<BundleSink.Encoded> {
  /** A bundle's text, with the types of its own resources and the keys of its shared ones. */
  record Encoded(String name, String text, List<String> types, List<String> sharedKeys) {}

  private static final Pattern NOT_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");
  private static final Finding CONTROL_CHARACTER =
      Finding.warning(
          "control-character",
          "XML cannot hold a control character in this text, so a space stands in its place.");

  private final boolean xml;
  private final HubRecord study;
  private final OutputFolder out;
  private final Tally tally;
  private final Set<String> shared = new HashSet<>();

  BundleSink(boolean xml, HubRecord study, OutputFolder out, Tally tally) {
    this.xml = xml;
    this.study = study;
    this.out = out;
    this.tally = tally;
  }

  @Override
  public Encoded prepare(SubjectRecord record) {
    return encode("subject-" + record.patient().getIdPart(), record);
  }

  private Encoded encode(String name, HubRecord record) {
    if (xml) {
      record.resources().forEach(resource -> blankControlCharacters(resource, record));
    }
    IParser parser = xml ? Fhir.context().newXmlParser() : Fhir.context().newJsonParser();
    // Indenting XML would change a protocol's narrative. A subject has none.
    parser.setPrettyPrint(!xml || record instanceof SubjectRecord);
    return new Encoded(
        name + (xml ? ".xml" : ".json"),
        parser.encodeResourceToString(Transactions.of(record.resources())) + "\n",
        record.resources().stream()
            .filter(resource -> !Parties.isShared(resource))
            .map(Resource::fhirType)
            .toList(),
        record.resources().stream().filter(Parties::isShared).map(Fhir::key).toList());
  }

  private static void blankControlCharacters(Resource resource, HubRecord record) {
    Elements.walk(
        resource,
        StringType.class,
        text -> {
          if (text.hasValue() && NOT_XML.matcher(text.getValue()).find()) {
            text.setValue(NOT_XML.matcher(text.getValue()).replaceAll(" "));
            record.report(CONTROL_CHARACTER, resource, text);
          }
        });
  }

  @Override
  public void write(Encoded bundle) throws IOException {
    Files.write(out.path(bundle.name()), bundle.text().getBytes(UTF_8));
    bundle.types().forEach(type -> tally.output(type, 1));
    for (String key : bundle.sharedKeys()) {
      if (shared.add(key)) {
        tally.output(key.substring(0, key.indexOf('/')), 1);
      }
    }
  }

  @Override
  public void finish() throws IOException {
    if (!study.resources().isEmpty()) {
      write(encode("study", study));
    }
  }

  @Override
  public boolean holdsEverything() {
    return true;
  }
}

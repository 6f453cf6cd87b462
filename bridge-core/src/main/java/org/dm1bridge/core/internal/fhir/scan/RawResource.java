package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.internal.json.ResourceEncoder;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.hl7.fhir.r4.model.Resource;

/** One resource of the input, not yet parsed, with the few facts that it takes to route it. */
public final class RawResource {
  /** The offset of a text that is not in its file byte for byte. */
  public static final long NOWHERE = -1;

  private static final byte[] NO_TEXT = {};

  /** Empty texts stand for what the resource lacks. */
  public record Facts(
      String type,
      String id,
      String fullUrl,
      String subject,
      String version,
      String lastUpdated,
      List<String> identifiers) {}

  private final String file;
  private final int line;
  private final Facts facts;
  private final boolean xml;
  private final byte[] bytes;

  private final long offset;

  public RawResource(String file, int line, Facts facts, boolean xml, byte[] bytes) {
    this(file, line, facts, xml, bytes, NOWHERE);
  }

  public RawResource(String file, int line, Facts facts, boolean xml, byte[] bytes, long offset) {
    this.offset = offset;
    this.file = file;
    this.line = line;
    this.facts = facts;
    this.xml = xml;
    this.bytes = bytes;
  }

  /** A resource that is already in memory. */
  public static RawResource of(String file, int line, Resource resource) throws IOException {
    List<RawResource> found = new ArrayList<>();
    byte[] json = ResourceEncoder.encode(resource).getBytes(UTF_8);
    JsonScanner.scanLine(file, line, json, NOWHERE, found::add);
    return found.get(0);
  }

  public String file() {
    return file;
  }

  public int line() {
    return line;
  }

  public String type() {
    return facts.type();
  }

  /** Its own id, else the end of its full URL, else "". */
  public String id() {
    return facts.id();
  }

  /** The relative reference to it in the source. */
  public String key() {
    return type() + "/" + id();
  }

  /** Its address in the bundle that it came in, or "". */
  public String fullUrl() {
    return facts.fullUrl();
  }

  /** The reference to its subject as it was written, a logical one as a conditional one, or "". */
  public String subject() {
    return facts.subject();
  }

  public String version() {
    return facts.version();
  }

  public String lastUpdated() {
    return facts.lastUpdated();
  }

  /** Each as system|value. */
  public List<String> identifiers() {
    return facts.identifiers();
  }

  public boolean isXml() {
    return xml;
  }

  /** A quick look at the text, which spares nearly all resources from being parsed for it. */
  public boolean mayContainConsent() {
    String text = text();
    return text.contains("contained")
        && (text.contains("\"Consent\"") || (isXml() && text.contains("Consent>")));
  }

  public String text() {
    return new String(bytes, UTF_8);
  }

  /** The text in UTF-8, not copied. */
  public byte[] bytes() {
    return bytes;
  }

  /** Where the text starts in its file, or {@link #NOWHERE}. */
  public long offset() {
    return offset;
  }

  /** Every {@linkplain ReferenceAliases#of normalised} reference that may mean this resource. */
  public List<String> aliases() {
    List<String> aliases = new ArrayList<>(3);
    if (!id().isEmpty()) {
      aliases.add(key());
    }
    if (ReferenceAliases.isUuid(id())) {
      aliases.add(ReferenceAliases.of("urn:uuid:" + id()));
    }
    if (!fullUrl().isEmpty() && !aliases.contains(ReferenceAliases.of(fullUrl()))) {
      aliases.add(ReferenceAliases.of(fullUrl()));
    }
    for (String identifier : identifiers()) {
      aliases.add(ReferenceAliases.byIdentifier(type(), identifier));
      aliases.add(
          ReferenceAliases.byIdentifier(type(), identifier.substring(identifier.indexOf('|') + 1)));
    }
    return aliases;
  }

  /** This resource's facts alone, for one that need not be parsed, or has been. */
  public RawResource withoutText() {
    return withText(NO_TEXT);
  }

  public RawResource withText(byte[] text) {
    return new RawResource(file, line, facts, xml, text);
  }

  public Finding locate(Finding finding) {
    return finding.at(file, line).in(Objects.requireNonNullElse(finding.field(), type()));
  }

  /** Counts it as one value. Its id may identify someone, so the ledger names only its type. */
  public SourceValue countIn(HubRecord record) {
    String type = record.isLarge() ? type().intern() : type();
    return record.ledger().read(record.isLarge() ? file.intern() : file, line, type, type);
  }

  private List<String> texts() {
    List<String> texts = new ArrayList<>(7 + identifiers().size());
    Collections.addAll(texts, file, type(), id(), fullUrl(), subject(), version(), lastUpdated());
    texts.addAll(identifiers());
    return texts;
  }

  /** The most room that {@link #write} takes. */
  public int mostBytes() {
    int most = 3 * Integer.BYTES + 1 + bytes.length;
    for (String text : texts()) {
      most += Integer.BYTES + 3 * text.length();
    }
    return most;
  }

  public void write(ByteBuffer out) {
    out.putInt(line).putInt(identifiers().size());
    for (String text : texts()) {
      byte[] encoded = text.getBytes(UTF_8);
      out.putInt(encoded.length).put(encoded);
    }
    out.put((byte) (xml ? 1 : 0)).putInt(bytes.length).put(bytes);
  }

  public static RawResource read(ByteBuffer in) {
    int line = in.getInt();
    int identifiers = in.getInt();
    String file = readText(in);
    Facts facts =
        new Facts(
            readText(in),
            readText(in),
            readText(in),
            readText(in),
            readText(in),
            readText(in),
            identifiers == 0 ? List.of() : new ArrayList<>(identifiers));
    for (int i = 0; i < identifiers; i++) {
      facts.identifiers().add(readText(in));
    }
    boolean xml = in.get() == 1;
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new RawResource(file, line, facts, xml, bytes);
  }

  private static String readText(ByteBuffer in) {
    int length = in.getInt();
    int start = in.position();
    in.position(start + length);
    return length == 0 ? "" : new String(in.array(), in.arrayOffset() + start, length, UTF_8);
  }
}

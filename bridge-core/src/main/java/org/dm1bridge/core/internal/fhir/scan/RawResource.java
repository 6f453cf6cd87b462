package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dm1bridge.core.internal.json.ResourceEncoder;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * One resource of the input, not yet parsed, with the few elements that it takes to route it. An
 * empty text stands for an element that it lacks.
 *
 * @param id its own id, else the end of its full URL
 * @param fullUrl its address in the bundle that it came in
 * @param subject the reference to its subject as it was written, a logical one as a conditional one
 * @param identifiers each as system|value
 * @param bytes its text in UTF-8, not copied
 * @param offset where that text starts in its file, or {@link #NO_OFFSET}
 */
@SuppressWarnings("ArrayRecordComponent") // Two copies of a resource are meant to be unequal.
public record RawResource(
    String file,
    int line,
    String type,
    String id,
    String fullUrl,
    String subject,
    String version,
    String lastUpdated,
    List<String> identifiers,
    boolean isXml,
    byte[] bytes,
    long offset) {
  /** The offset of a text that is not in its file byte for byte. */
  public static final long NO_OFFSET = -1;

  private static final int FIXED_TEXTS = 7;
  private static final byte[] NO_TEXT = {};
  private static final String PATIENT = "Patient/";

  /** Stands for a line or entry that is no resource. */
  public static RawResource malformed(String file, int line) {
    return new RawResource(
        file, line, "Resource", "", "", "", "", "", List.of(), false, NO_TEXT, NO_OFFSET);
  }

  /** A resource that is already in memory. */
  public static RawResource of(String file, int line, Resource resource) throws IOException {
    List<RawResource> found = new ArrayList<>();
    byte[] json = ResourceEncoder.encode(resource).getBytes(UTF_8);
    JsonScanner.scanLine(file, line, json, NO_OFFSET, found::add);
    return found.get(0);
  }

  /** The relative reference to it in the source. */
  public String key() {
    return type + "/" + id;
  }

  /** Its file and line, for a message. */
  public String where() {
    return file + ":" + line;
  }

  /** The alias of its subject. A bare id is taken for a Patient's. */
  public String subjectAlias() {
    String alias = ReferenceAliases.of(subject);
    return alias.isEmpty() || alias.contains(":") || !ReferenceAliases.typeOf(alias).isEmpty()
        ? alias
        : PATIENT + alias;
  }

  /** The id of the Patient that it names as its subject, or null if it names none by id. */
  public @Nullable String subjectId() {
    String alias = subjectAlias();
    return alias.startsWith(PATIENT) ? alias.substring(PATIENT.length()) : null;
  }

  /** Its identifiers in the project's namespace of pseudonyms. */
  public Stream<String> pseudonyms() {
    String prefix = Fhir.PSEUDONYM + "|";
    return identifiers.stream()
        .filter(one -> one.startsWith(prefix))
        .map(one -> one.substring(prefix.length()));
  }

  /** A quick look at the text, which spares nearly all resources from being parsed for it. */
  public boolean mayContainConsent() {
    String text = text();
    return text.contains("contained")
        && (text.contains("\"Consent\"") || (isXml && text.contains("Consent>")));
  }

  public String text() {
    return new String(bytes, UTF_8);
  }

  /** Every {@linkplain ReferenceAliases#of normalised} reference that may mean this resource. */
  public List<String> aliases() {
    List<String> aliases = new ArrayList<>(3);
    if (!id.isEmpty()) {
      aliases.add(key());
    }
    if (ReferenceAliases.isUuid(id)) {
      aliases.add(ReferenceAliases.of("urn:uuid:" + id));
    }
    if (!fullUrl.isEmpty() && !aliases.contains(ReferenceAliases.of(fullUrl))) {
      aliases.add(ReferenceAliases.of(fullUrl));
    }
    for (String identifier : identifiers) {
      aliases.add(ReferenceAliases.byIdentifier(type, identifier));
      aliases.add(
          ReferenceAliases.byIdentifier(type, identifier.substring(identifier.indexOf('|') + 1)));
    }
    return aliases;
  }

  /** Its routing elements alone, for one that need not be parsed, or has been. */
  public RawResource withoutText() {
    return withText(NO_TEXT);
  }

  public RawResource withText(byte[] text) {
    return new RawResource(
        file,
        line,
        type,
        id,
        fullUrl,
        subject,
        version,
        lastUpdated,
        identifiers,
        isXml,
        text,
        NO_OFFSET);
  }

  public Finding locate(Finding finding) {
    return finding.at(file, line).in(Objects.requireNonNullElse(finding.field(), type));
  }

  /** Reports findings about it in a record. */
  public void report(List<Finding> findings, HubRecord record) {
    findings.forEach(finding -> record.report(locate(finding)));
  }

  /** Counts it as one value. Its id may identify someone, so the ledger names only its type. */
  public SourceValue countIn(HubRecord record) {
    String name = record.isLarge() ? type.intern() : type;
    return record.ledger().read(record.isLarge() ? file.intern() : file, line, name, name);
  }

  private List<String> texts() {
    List<String> texts = new ArrayList<>(FIXED_TEXTS + identifiers.size());
    Collections.addAll(texts, file, type, id, fullUrl, subject, version, lastUpdated);
    texts.addAll(identifiers);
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
    out.putInt(line).putInt(identifiers.size());
    for (String text : texts()) {
      byte[] encoded = text.getBytes(UTF_8);
      out.putInt(encoded.length).put(encoded);
    }
    out.put((byte) (isXml ? 1 : 0)).putInt(bytes.length).put(bytes);
  }

  public static RawResource read(ByteBuffer in) {
    int line = in.getInt();
    String[] texts = new String[FIXED_TEXTS + in.getInt()];
    Arrays.setAll(texts, i -> readText(in));
    List<String> identifiers = List.of(Arrays.copyOfRange(texts, FIXED_TEXTS, texts.length));
    boolean isXml = in.get() == 1;
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return new RawResource(
        texts[0],
        line,
        texts[1],
        texts[2],
        texts[3],
        texts[4],
        texts[5],
        texts[6],
        identifiers,
        isXml,
        bytes,
        NO_OFFSET);
  }

  private static String readText(ByteBuffer in) {
    int length = in.getInt();
    int start = in.position();
    in.position(start + length);
    return length == 0 ? "" : new String(in.array(), in.arrayOffset() + start, length, UTF_8);
  }

  /** Leaves out the id and identifiers, which may identify someone. */
  @Override
  public String toString() {
    return type + " at " + where();
  }

  /** Whether one of the product's tables made it. A server may escape the slashes of the URL. */
  public boolean isFromRow() {
    String text = text();
    return text.contains(RowOrigin.URL)
        || (text.contains("source-row") && text.replace("\\/", "/").contains(RowOrigin.URL));
  }
}

package org.dm1bridge.core.internal.fhir.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ReaderInputStream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.io.InputFile;
import org.jspecify.annotations.Nullable;

/** Recognises FHIR files, and streams the resources in them without parsing any. */
public final class FhirFiles {
  /** The most bytes in one resource or NDJSON line. */
  static final int LARGEST = 64 << 20;

  private static final Pattern JSON = Pattern.compile("\"resourceType\"\\s*:\\s*\"[A-Z]");
  private static final Pattern XML =
      Pattern.compile(
          "<(?!ODM)(?:\\w+:)?[A-Z]\\w*\\s[^<>]*?xmlns(?::\\w+)?\\s*=\\s*[\"']http://hl7\\.org/fhir[\"']");
  private static final Pattern LINES = Pattern.compile("(?i).*\\.(ndjson|jsonl)(\\.gz)?");
  private static final Pattern BULK_FILE =
      Pattern.compile("(?:.*/)?(?:\\d+\\.)?([A-Z][A-Za-z]+)[^/]*\\.ndjson(?:\\.gz)?");
  private static final Pattern NEXT_LINE =
      Pattern.compile("\\{[^\\n]*+(?:(?<=\\})|(?<=\\}\\r))\\n\\s*\\{");

  /** How an element is written, by which FHIR's releases differ. */
  public enum Shape {
    VALUE,
    OBJECT,
    ARRAY
  }

  /** The names of a resource's own elements, and how each is written. */
  public record Outline(List<String> elements, List<Shape> shapes) {}

  /** Receives what a scan finds. A bundle's resources come one by one, and the bundle does not. */
  @FunctionalInterface
  public interface Handler {
    void resource(RawResource raw) throws IOException;

    default void resource(RawResource raw, Outline outline) throws IOException {
      resource(raw);
    }

    /** Called for a line or entry that is no resource. By default the file is refused. */
    default void broken(String file, int line, String text) throws IOException {
      throw new BridgeException(
          "unreadable-input", file + ":" + line + ": this is not a FHIR resource.");
    }

    /** Called for a history's or transaction's entry that deletes a resource. */
    default void deleted(RawResource raw) throws IOException {}

    /** Called when a bundle is one page of a search, and that more follow. */
    default void morePages() {}
  }

  private FhirFiles() {}

  static BridgeException tooLarge(String where) {
    return new BridgeException(
        "input-too-large",
        where
            + ": a resource or line is larger than 64 MB. Export it without attachments, or as one resource to a line.");
  }

  /** What kind of FHIR file this is, in words for the report, or null if it is none. */
  public static @Nullable String kindOf(InputFile file) throws IOException {
    String head = file.head().stripLeading();
    if (head.startsWith("<")) {
      return XML.matcher(head).find() ? "FHIR XML" : null;
    }
    if (isManifest(head)) {
      return "FHIR bulk export manifest, passed over";
    }
    Matcher bulk = BULK_FILE.matcher(file.name());
    if (bulk.matches() && Fhir.context().getResourceTypes().contains(bulk.group(1))) {
      return "FHIR NDJSON";
    }
    if ((head.startsWith("{") || head.startsWith("[")) && JSON.matcher(head).find()) {
      return hasLines(file, head) ? "FHIR NDJSON" : "FHIR JSON";
    }
    return null;
  }

  private static boolean isManifest(String head) {
    return head.startsWith("{")
        && head.contains("\"transactionTime\"")
        && head.contains("\"requiresAccessToken\"")
        && !JSON.matcher(head).find();
  }

  private static boolean hasLines(InputFile file, String head) {
    boolean indented = head.startsWith("{\n") || head.startsWith("{\r") || head.startsWith("[");
    return !indented
        && (LINES.matcher(file.name()).matches() || NEXT_LINE.matcher(head).lookingAt());
  }

  /**
   * Streams a file's resources in its own order.
   *
   * @throws BridgeException if the file is not well-formed. In NDJSON a bad line costs only itself.
   */
  public static void scan(InputFile file, Handler handler) throws IOException {
    String head = file.head().stripLeading();
    if (head.startsWith("<")) {
      try (Reader text = file.reader()) {
        XmlScanner.scan(file.name(), text, handler);
      }
    } else if (hasLines(file, head)) {
      NdjsonScanner.scan(file, handler);
    } else if (!isManifest(head)) {
      try (InputStream json = inUtf8(file)) {
        scanJson(file.name(), json, handler);
      }
    }
  }

  /** A file's text in UTF-8, whatever its own encoding. */
  static InputStream inUtf8(InputFile file) throws IOException {
    return ReaderInputStream.builder().setReader(file.reader()).setCharset(UTF_8).get();
  }

  /** Streams the resources of JSON in UTF-8. */
  public static void scanJson(String name, InputStream json, Handler handler) throws IOException {
    JsonScanner.scan(name, json, handler);
  }
}

package org.dm1bridge.core.spi.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.io.Reader;
import java.lang.ref.SoftReference;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.ProxyInputStream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.jspecify.annotations.Nullable;

/** One file to read, with the name by which its user knows it. A gzip file reads as its content. */
public final class InputFile {
  private static final int HEAD_BYTES = 1 << 16;
  private static final int BUFFER = 1 << 16;
  private static final char BYTE_ORDER_MARK = 0xfeff;

  private final String name;
  private final Path path;
  private final @Nullable Charset encoding;
  private final @Nullable String sheet;
  private final Set<Finding> notes = new CopyOnWriteArraySet<>();
  private volatile @Nullable Charset detected;

  /** Held softly, since a folder may have a file for each of many thousand subjects. */
  private volatile SoftReference<byte[]> start = new SoftReference<>(null);

  private String kind = "";

  /**
   * A file on disk or in a jar.
   *
   * @param name what findings call it, such as {@code export.zip/data.csv}
   * @param encoding the character set that the user named, for a file that does not mark its own
   */
  public InputFile(String name, Path path, @Nullable Charset encoding) {
    this(name, path, encoding, null);
  }

  private InputFile(String name, Path path, @Nullable Charset encoding, @Nullable String sheet) {
    this.name = name;
    this.path = path;
    this.encoding = encoding;
    this.sheet = sheet;
  }

  /** A file that goes by its own name. */
  public static InputFile of(Path path) {
    return new InputFile(String.valueOf(path.getFileName()), path, null);
  }

  /** One sheet of this workbook. */
  public InputFile onSheet(String sheetName) {
    return new InputFile(name + "[" + sheetName + "]", path, encoding, sheetName);
  }

  public String name() {
    return name;
  }

  public Path path() {
    return path;
  }

  /** The sheet that this is, if it is one of several in a workbook. */
  public @Nullable String sheet() {
    return sheet;
  }

  /** The character set that the user named, if any. */
  public @Nullable Charset encoding() {
    return encoding;
  }

  /** What the file was recognised as, in words for the report. */
  public String kind() {
    return kind;
  }

  public void recognisedAs(String description) {
    kind = description;
  }

  /** What reading has assumed or passed over so far, each once, for the report. */
  public List<Finding> notes() {
    return List.copyOf(notes);
  }

  /** Adds to the {@link #notes()}. */
  public void note(Finding finding, int line) {
    notes.add(finding.at(name, line));
  }

  /** Whether what {@link #open} gives lies on disk as it is, where it can be read in any order. */
  public boolean isPlain() throws IOException {
    if (!path.getFileSystem().equals(FileSystems.getDefault()) || !Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return !isGzip(in);
    }
  }

  private static boolean isGzip(InputStream in) throws IOException {
    return in.read() == 0x1f && in.read() == 0x8b;
  }

  /** The bytes, buffered. */
  public InputStream open() throws IOException {
    byte[] known = start.get();
    if (known != null && known.length < HEAD_BYTES) {
      return new ByteArrayInputStream(known);
    }
    InputStream in = new BufferedInputStream(Files.newInputStream(path), BUFFER);
    try {
      in.mark(2);
      boolean gzip = isGzip(in);
      in.reset();
      return gzip ? new BufferedInputStream(new GunzipStream(in)) : in;
    } catch (IOException e) {
      in.close();
      throw unreadable(
          "the file cannot be read: "
              + (e instanceof EOFException ? "it is cut off" : e.getMessage())
              + ".");
    }
  }

  /**
   * The text, decoded and without a byte-order mark. The first call reads the file through, so that
   * no letter is misread.
   */
  public Reader reader() throws IOException {
    Charset charset = charset();
    PushbackReader text = new PushbackReader(new InputStreamReader(open(), charset));
    int first = text.read();
    if (first >= 0 && first != BYTE_ORDER_MARK) {
      text.unread(first);
    }
    return text;
  }

  private Charset charset() throws IOException {
    Charset charset = detected;
    if (charset == null) {
      Charset declared = CharsetDetector.fromFirstBytes(start(CharsetDetector.MARK_BYTES));
      if (declared == null && encoding != null) {
        // One option serves all the inputs, and a dictionary from REDCap is UTF-8 whatever it says.
        declared = CharsetDetector.isPlainlyUtf8(this) ? UTF_8 : encoding;
      }
      charset = CharsetDetector.detect(this, declared);
      if (declared == null && charset.equals(CharsetDetector.WINDOWS_1252)) {
        note(
            Finding.warning(
                "encoding-assumed",
                "The file is not UTF-8, and was read as Windows-1252 (Western European). If letters look wrong, name its encoding."),
            0);
      }
      detected = charset;
    }
    return charset;
  }

  /** The first bytes, or all of them if there are fewer. */
  public byte[] start(int count) throws IOException {
    byte[] bytes = start.get();
    if (bytes == null) {
      try (InputStream in = open()) {
        bytes = in.readNBytes(HEAD_BYTES);
      }
      start = new SoftReference<>(bytes);
    }
    return bytes.length <= count ? bytes : Arrays.copyOf(bytes, count);
  }

  /** The start of the text, by which formats recognise their files. Only its ASCII is sure. */
  public String head() throws IOException {
    Charset marked = CharsetDetector.fromFirstBytes(start(CharsetDetector.MARK_BYTES));
    String text =
        new String(
            start(HEAD_BYTES),
            marked != null ? marked : Objects.requireNonNullElse(encoding, UTF_8));
    return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
  }

  /** The refusal of this file, for a cause that reads on from its name and a colon. */
  public BridgeException unreadable(String cause) {
    return new BridgeException("unreadable-input", name + ": " + cause);
  }

  /** The refusal of this file, for a cause on one of its lines. */
  public BridgeException unreadable(int line, String cause) {
    return new BridgeException("unreadable-input", name + ":" + line + ": " + cause);
  }

  /** The refusal of this file for being over one of the {@link InputLimits}. */
  public BridgeException tooLarge(String cause) {
    return new BridgeException("input-too-large", name + ": " + cause);
  }

  /** The same, for a cause on one of its lines. */
  public BridgeException tooLarge(int line, String cause) {
    return new BridgeException("input-too-large", name + ":" + line + ": " + cause);
  }

  @Override
  public String toString() {
    return name;
  }

  private final class GunzipStream extends ProxyInputStream {
    private long left = InputLimits.unpacked(Files.size(path));

    GunzipStream(InputStream gzip) throws IOException {
      super(new GZIPInputStream(gzip, BUFFER));
    }

    @Override
    protected void afterRead(int count) {
      left -= count;
      if (left < 0) {
        throw tooLarge(InputLimits.EXPANSION);
      }
    }

    @Override
    protected void handleIOException(IOException e) throws IOException {
      if (e instanceof EOFException || e instanceof ZipException) {
        throw unreadable("the compressed file is cut off or damaged. Download or copy it again.");
      }
      throw e;
    }
  }
}

package org.dm1bridge.core.spi.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.jspecify.annotations.Nullable;

/** Works out a text file's character set. */
final class CharsetDetector {
  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  static final int MARK_BYTES = 256;

  private static final int BUFFER = 1 << 13;
  private static final String UNDEFINED_IN_1252 = "\u0081\u008d\u008f\u0090\u009d";
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);
  private static final Pattern XML_DECLARATION =
      Pattern.compile("<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)[\"']");
  private static final String ADVICE =
      " Save it as UTF-8, or name its encoding with --encoding, such as windows-1251 or Shift_JIS.";

  private CharsetDetector() {}

  /** The character set that a file's first bytes show, if they show one. */
  static @Nullable Charset fromFirstBytes(byte[] start) {
    for (ByteOrderMark mark : MARKS) {
      if (start.length >= mark.length()
          && Arrays.equals(start, 0, mark.length(), mark.getBytes(), 0, mark.length())) {
        return Charset.forName(mark.getCharsetName());
      }
    }
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (Math.min(zeros[0], zeros[1]) == 0 && Math.max(zeros[0], zeros[1]) > start.length / 4) {
      return zeros[0] == 0 ? UTF_16LE : UTF_16BE;
    }
    Matcher declared = XML_DECLARATION.matcher(new String(start, ISO_8859_1));
    // An editor that saves in another encoding leaves the declaration, so UTF is not taken on
    // trust.
    return declared.lookingAt()
            && Charset.isSupported(declared.group(1))
            && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")
        ? Charset.forName(declared.group(1))
        : null;
  }

  /**
   * Reads a whole file to find its character set.
   *
   * @param declared the character set that the file or the user names, if any
   * @throws BridgeException if the bytes are not in that character set, or are neither UTF-8 nor
   *     Western text
   */
  static Charset detect(InputFile file, @Nullable Charset declared) throws IOException {
    Charset tried = declared == null ? UTF_8 : declared;
    Decoded decoded = decode(file, tried);
    if (decoded.badLine() == 0) {
      return tried;
    }
    if (declared != null || decoded.beyondAscii()) {
      throw file.unreadable(
          decoded.badLine(),
          "the file is "
              + tried.name()
              + " up to here, and then it is not. It may be cut off, or joined from two files."
              + ADVICE);
    }
    if (!looksWestern(file)) {
      throw file.unreadable(
          decoded.badLine(), "the text is neither UTF-8 nor Windows-1252." + ADVICE);
    }
    return WINDOWS_1252;
  }

  /**
   * Whether a file is valid UTF-8 with more than ASCII in it, which no other encoding is by chance.
   */
  static boolean isPlainlyUtf8(InputFile file) throws IOException {
    Decoded decoded = decode(file, UTF_8);
    return decoded.badLine() == 0 && decoded.beyondAscii();
  }

  private record Decoded(int badLine, boolean beyondAscii) {}

  private static Decoded decode(InputFile file, Charset charset) throws IOException {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.allocate(BUFFER);
    char[] text = new char[BUFFER];
    int line = 1;
    int bits = 0;
    try (InputStream in = file.open()) {
      for (boolean end = false; !end; bytes.compact()) {
        byte[] chunk = in.readNBytes(bytes.remaining());
        end = chunk.length == 0;
        CharBuffer chars = CharBuffer.wrap(text);
        CoderResult result = decoder.decode(bytes.put(chunk).flip(), chars, end);
        for (int i = 0, length = chars.position(); i < length; i++) {
          bits |= text[i];
          line += text[i] == '\n' ? 1 : 0;
        }
        if (result.isError()) {
          return new Decoded(line, bits > 0x7f);
        }
      }
    }
    return new Decoded(0, bits > 0x7f);
  }

  /**
   * Western words have a few accents among plain letters. Other scripts are long runs of high
   * bytes.
   */
  private static boolean looksWestern(InputFile file) throws IOException {
    int run = 0;
    int before = 0;
    try (InputStream in = file.open()) {
      for (byte[] chunk = in.readNBytes(BUFFER); chunk.length > 0; chunk = in.readNBytes(BUFFER)) {
        for (byte signed : chunk) {
          int value = signed & 0xff;
          run = value < 0x80 ? 0 : value == before ? run : run + 1;
          boolean utf8Pair = before == 0xc3 && value >= 0xa0 && value <= 0xbf;
          if (run > 3 || utf8Pair || (run > 0 && UNDEFINED_IN_1252.indexOf(value) >= 0)) {
            return false;
          }
          before = value;
        }
      }
    }
    return true;
  }
}

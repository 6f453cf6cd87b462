package org.dm1bridge.cdisc.internal.xpt;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Ascii;

/** Decodes the text of a transport file, which does not record its encoding. Not thread-safe. */
final class XptTextDecoder {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private final InputFile file;
  private final CharsetDecoder decoder;
  private boolean encodingReported;

  XptTextDecoder(InputFile file) {
    this.file = file;
    decoder = Objects.requireNonNullElse(file.encoding(), StandardCharsets.UTF_8).newDecoder();
  }

  /** Where the bytes end without the blanks or NULs that pad them. */
  static int trimmedEnd(byte[] bytes, int offset, int length) {
    int end = offset + length;
    while (end > offset && (bytes[end - 1] == ' ' || bytes[end - 1] == 0)) {
      end--;
    }
    return end;
  }

  String decode(byte[] bytes, int offset, int width) {
    int length = trimmedEnd(bytes, offset, width) - offset;
    for (int i = offset; i < offset + length; i++) {
      if (bytes[i] < 0) {
        return decodeNonAscii(bytes, offset, length, length == width);
      }
    }
    return length == 0 ? "" : new String(bytes, offset, length, StandardCharsets.ISO_8859_1);
  }

  private String decodeNonAscii(byte[] bytes, int offset, int length, boolean fillsField) {
    ByteBuffer in = ByteBuffer.wrap(bytes, offset, length);
    CharBuffer out = CharBuffer.allocate(length);
    boolean valid = !decoder.reset().decode(in, out, false).isError();
    String text = out.flip().toString();
    if (valid && !in.hasRemaining()) {
      return text;
    }

    // SAS cuts text at the field's width, even within a character. But a single stray byte after
    // plain ASCII may as well be Windows-1252.
    if (valid
        && fillsField
        && (file.encoding() != null || in.remaining() > 1 || !Ascii.isPlain(text))) {
      file.note(
          Finding.warning(
              "text-cut",
              "A value was cut within a character when this file was written. The half character is left out."),
          0);
      return text;
    }
    if (file.encoding() != null) {
      throw file.unreadable(
          "its text is not " + decoder.charset() + ". Name its encoding with --encoding.");
    }
    if (!encodingReported) {
      encodingReported = true;
      file.note(
          Finding.warning(
              "encoding-assumed",
              "An XPT file does not record its encoding. This one is not UTF-8, so it was read as Windows-1252. If letters look wrong, name the encoding."),
          0);
    }
    return new String(bytes, offset, length, WINDOWS_1252);
  }
}

package org.dm1bridge.core.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.InputLimits;
import org.jspecify.annotations.Nullable;

/** Unpacks one zip, and the zips in it, within one allowance of bytes and entries. */
final class ZipExtractor {
  /** What a file holds, by its content. */
  enum Content {
    NO_ZIP,
    FILES,
    WORKBOOK,
    DOCUMENT
  }

  private static final int MOST_ENTRIES = 200_000;
  private static final Pattern WORKBOOK_PART = Pattern.compile("xl/workbook\\d*\\.xml");

  private long bytesLeft;
  private int entriesLeft = MOST_ENTRIES;

  ZipExtractor(InputFile outermost) throws IOException {
    bytesLeft = InputLimits.unpacked(Files.size(outermost.path()));
  }

  static Content contentOf(InputFile file) throws IOException {
    byte[] start = file.start(4);
    if (start.length < 4
        || start[0] != 'P'
        || start[1] != 'K'
        || (start[2] != 3 && start[2] != 5)) {
      return Content.NO_ZIP;
    }
    try (ZipFile zip = open(file)) {
      if (zip.getEntry("[Content_Types].xml") == null && zip.getEntry("mimetype") == null) {
        return Content.FILES;
      }
      return workbookPart(zip).isPresent() ? Content.WORKBOOK : Content.DOCUMENT;
    }
  }

  private static Optional<? extends ZipEntry> workbookPart(ZipFile zip) {
    return zip.stream()
        .filter(entry -> WORKBOOK_PART.matcher(entry.getName()).matches())
        .findFirst();
  }

  /** The start of a workbook's main part, which has its settings. */
  static String workbookStart(InputFile file) throws IOException {
    try (ZipFile zip = open(file);
        InputStream part = zip.getInputStream(workbookPart(zip).orElseThrow())) {
      return new String(part.readNBytes(1 << 16), UTF_8);
    }
  }

  private static ZipFile open(InputFile file) throws IOException {
    try {
      return new ZipFile(file.path().toFile());
    } catch (ZipException | EOFException notUtf8) {
      try {
        // Windows names entries in its DOS code page.
        return new ZipFile(file.path().toFile(), Charset.forName("IBM437"));
      } catch (ZipException | EOFException e) {
        throw damaged(file, e);
      }
    }
  }

  private static BridgeException damaged(InputFile file, IOException e) {
    String cause = String.valueOf(e.getMessage());
    return file.unreadable(
        cause.contains("encrypted") || cause.contains("compression method")
            ? "the zip has a password, or a kind of compression that cannot be read. Unpack it, and name the folder."
            : "the file is cut off or damaged. Download or copy it again.");
  }

  /**
   * Writes the entries into a folder, or with none only checks that they are whole and in bounds.
   */
  void unpack(InputFile file, @Nullable Path folder) throws IOException {
    try (ZipFile zip = open(file)) {
      entriesLeft -= zip.size();
      if (entriesLeft < 0) {
        throw file.tooLarge(
            "it holds more than "
                + InputLimits.spelt(MOST_ENTRIES)
                + " files. Unpack it, and name the folder.");
      }
      List<? extends ZipEntry> entries =
          zip.stream()
              .filter(entry -> !entry.isDirectory() && !entry.getName().endsWith("\\"))
              .toList();
      for (ZipEntry entry : entries) {
        if (entry.getSize() < 0 || entry.getSize() > bytesLeft) {
          throw file.tooLarge(InputLimits.EXPANSION);
        }
        bytesLeft -= entry.getSize();
      }
      for (ZipEntry entry : entries) {
        try (CheckedInputStream in =
                new CheckedInputStream(zip.getInputStream(entry), new CRC32());
            OutputStream out =
                folder == null ? OutputStream.nullOutputStream() : create(file, entry, folder)) {
          IOUtils.copyLarge(in, out, 0, entry.getSize());
          if (in.read() >= 0 || in.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException("An entry is not as it was declared");
          }
        }
      }
    } catch (ZipException | EOFException e) {
      throw damaged(file, e);
    }
  }

  private static OutputStream create(InputFile file, ZipEntry entry, Path folder)
      throws IOException {
    String quoted = "the entry \"" + entry.getName() + "\"";
    try {
      Path target = folder.resolve(entry.getName().replace('\\', '/')).normalize();
      if (!target.startsWith(folder) || target.equals(folder)) {
        throw file.unreadable(
            quoted + " points outside the zip. Make the zip again from a folder.");
      }
      Files.createDirectories(target.resolveSibling(".").normalize());
      return Files.newOutputStream(target, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw file.unreadable(quoted + " is in the zip twice. Make the zip again from a folder.");
    } catch (InvalidPathException | FileSystemException e) {
      throw file.unreadable(quoted + " cannot be unpacked under that name. Rename it.");
    }
  }
}

package org.dm1bridge.core.internal.input;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.dm1bridge.core.spi.io.ScratchFolder;
import org.jspecify.annotations.Nullable;

/** Turns the paths that a user names into the files that they hold. */
public final class InputExpander {
  private static final int MOST_NESTED_ZIPS = 3;

  /**
   * The files of a run, in a stable order.
   *
   * @param named those that the user named one by one, rather than by their folder, zip or workbook
   */
  public record Found(List<InputFile> files, Set<InputFile> named) {}

  private final List<InputFile> files = new ArrayList<>();
  private final Set<InputFile> named = new HashSet<>();
  private final Set<Path> seen = new HashSet<>();
  private final Set<String> names = new HashSet<>();
  private final @Nullable Charset encoding;
  private final ScratchFolder scratch;
  private @Nullable Set<String> leftOut;

  private InputExpander(@Nullable Charset encoding, ScratchFolder scratch) {
    this.encoding = encoding;
    this.scratch = scratch;
  }

  /**
   * Opens folders, zips and workbooks of several sheets. Hidden files and the reports of earlier
   * runs are passed over, and a file that is named twice counts once.
   */
  public static Found expand(List<Path> paths, @Nullable Charset encoding, ScratchFolder scratch)
      throws IOException {
    return expand(paths, Map.of(), encoding, scratch);
  }

  /** The same, without the files and sheets of these names in some of the folders. */
  public static Found expand(
      List<Path> paths,
      Map<Path, Set<String>> leftOut,
      @Nullable Charset encoding,
      ScratchFolder scratch)
      throws IOException {
    InputExpander inputs = new InputExpander(encoding, scratch);
    for (Path path : paths) {
      inputs.leftOut = leftOut.get(path);
      if (!Files.exists(path)) {
        throw new BridgeException("unreadable-input", path + ": there is no such file or folder.");
      }
      if (Files.isDirectory(path)) {
        inputs.addFolder(path, "", null, 0);
      } else if (!Files.isRegularFile(path)) {
        throw new BridgeException(
            "unreadable-input",
            path + ": this is a pipe or a device. Save its content in a file, and name that.");
      } else {
        int before = inputs.files.size();
        inputs.add(String.valueOf(path.getFileName()), path, null, 0);
        inputs.files.subList(before, inputs.files.size()).stream()
            .filter(file -> file.path().equals(path) && file.sheet() == null)
            .forEach(inputs.named::add);
      }
    }
    return new Found(inputs.files, inputs.named);
  }

  private void add(String name, Path path, @Nullable ZipExtractor within, int depth)
      throws IOException {
    if (isLeftOut(name) || !seen.add(path.toRealPath())) {
      return;
    }
    // A folder with files left out is an upload, whose path its user must not see.
    String secondName = leftOut == null ? path.toString() : "upload/" + name;
    InputFile file = new InputFile(names.add(name) ? name : secondName, path, encoding);
    switch (ZipExtractor.contentOf(file)) {
      case FILES -> {
        if (depth == MOST_NESTED_ZIPS) {
          throw file.tooLarge(
              "zips are nested more than "
                  + MOST_NESTED_ZIPS
                  + " deep. Unpack them, and name the folder.");
        }
        ZipExtractor zips = within == null ? new ZipExtractor(file) : within;
        Path folder = Files.createDirectory(scratch.newPath("zip")).toAbsolutePath().normalize();
        zips.unpack(file, folder);
        addFolder(folder, file.name() + "/", zips, depth + 1);
      }
      case WORKBOOK -> {
        List<String> sheets = SheetRows.sheets(file);
        files.addAll(
            sheets.size() < 2
                ? List.of(file)
                : sheets.stream()
                    .map(file::onSheet)
                    .filter(sheet -> !isLeftOut(sheet.name()))
                    .toList());
      }
      case NO_ZIP, DOCUMENT -> files.add(file);
    }
  }

  private boolean isLeftOut(String name) {
    return leftOut != null && leftOut.contains(name);
  }

  private void addFolder(Path folder, String prefix, @Nullable ZipExtractor within, int depth)
      throws IOException {
    Map<String, Path> found = new TreeMap<>();
    Files.walkFileTree(
        folder,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
            return !inner.equals(folder) && (isHidden(inner) || isReport(inner))
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && !isHidden(file)) {
              found.put(folder.relativize(file).toString().replace(File.separatorChar, '/'), file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (e instanceof FileSystemLoopException || isHidden(file)) {
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }
        });
    for (Map.Entry<String, Path> file : found.entrySet()) {
      add(prefix + file.getKey(), file.getValue(), within, depth);
    }
  }

  private static boolean isHidden(Path path) {
    String name = String.valueOf(path.getFileName());
    return name.startsWith(".") || name.startsWith("~$") || name.equals("__MACOSX");
  }

  private static boolean isReport(Path folder) {
    return (folder.getFileName() + "/").equals(OutputFolder.REPORT)
        && Stream.of("manifest.txt", "report.json")
            .anyMatch(name -> Files.exists(folder.resolve(name)));
  }
}

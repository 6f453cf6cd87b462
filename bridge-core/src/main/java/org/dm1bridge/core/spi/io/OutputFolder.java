package org.dm1bridge.core.spi.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.dm1bridge.core.BridgeException;

/**
 * A folder whose files appear together on {@link #commit()}, or not at all.
 *
 * <p>A manifest records each file with its checksum. A later run replaces or removes only the files
 * that it lists and that nobody has changed since.
 */
public final class OutputFolder implements AutoCloseable {
  /** The folder that stays with the sender. */
  public static final String REPORT = "report/";

  private static final String MANIFEST = REPORT + "manifest.txt";

  private final Path target;
  private final ScratchFolder staging;
  private final Path staged;

  /** Starts to stage files. The target is not touched, or even created, before the commit. */
  public OutputFolder(Path folder) throws IOException {
    target = folder.toAbsolutePath().normalize();
    Path existing = target;
    while (!Files.exists(existing)) {
      existing = Objects.requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing)) {
      throw new BridgeException(
          "output-refused",
          existing
              + " is a file, so the output cannot go into "
              + folder
              + ". Name a folder with --out.");
    }
    if (!Files.isWritable(existing)) {
      throw new BridgeException(
          "output-refused",
          "You may not write to " + existing + ". Name another folder with --out.");
    }
    staging = ScratchFolder.inside(existing);
    staged = Files.createDirectory(staging.newPath("new"));
  }

  /** Where to write the file of this name, which may have folders, as in {@code report/x.csv}. */
  public Path path(String name) throws IOException {
    Path file = staged.resolve(name).normalize();
    if (!file.startsWith(staged)) {
      throw new IllegalArgumentException(name + " leaves the output folder");
    }
    // One level at a time, so that a folder removed on Ctrl-C is never made again.
    Path folder = staged;
    Path relative = staged.relativize(file);
    for (int i = 0; i < relative.getNameCount() - 1; i++) {
      folder = folder.resolve(relative.getName(i));
      if (!Files.isDirectory(folder)) {
        Files.createDirectory(folder);
      }
    }
    return file;
  }

  /** A buffered stream to a new file, for the caller to close. */
  public OutputStream stream(String name) throws IOException {
    return new BufferedOutputStream(Files.newOutputStream(path(name)), 1 << 16);
  }

  /** A buffered UTF-8 writer to a new file, for the caller to close. */
  public Writer writer(String name) throws IOException {
    return Files.newBufferedWriter(path(name), UTF_8);
  }

  /** Drops all that was staged but the report. */
  public void discardData() throws IOException {
    for (String name : stagedFiles()) {
      if (!name.startsWith(REPORT)) {
        delete(staged, name);
      }
    }
  }

  /** Whether an earlier run wrote this file here, so that the commit would replace or remove it. */
  public boolean wouldReplace(Path file) throws IOException {
    Path absolute = file.toAbsolutePath().normalize();
    return absolute.startsWith(target) && manifest().containsKey(name(target, absolute));
  }

  /** Puts the files in place, and removes what an earlier run wrote. */
  public void commit() throws IOException {
    commit(name -> true);
  }

  /** Puts a report in place, and leaves the data of an earlier run as it is. */
  public void commitReport() throws IOException {
    commit(name -> name.startsWith(REPORT));
  }

  private void commit(Predicate<String> outdated) throws IOException {
    Map<String, String> earlier = manifest();
    List<String> fresh = stagedFiles();
    List<String> stale =
        earlier.keySet().stream()
            .filter(outdated)
            .filter(name -> Files.exists(target.resolve(name)))
            .toList();
    for (String name : stale) {
      if (!checksum(target.resolve(name)).equals(earlier.get(name))) {
        throw inTheWay(name, "was changed after DM1 Bridge wrote it");
      }
    }
    for (String name : fresh) {
      if (!earlier.containsKey(name)
          && Files.exists(target.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
        throw inTheWay(name, "was not written by DM1 Bridge");
      }
    }
    Map<String, String> listed = new TreeMap<>(earlier);
    listed.keySet().removeIf(outdated);
    for (String name : fresh) {
      listed.put(name, checksum(staged.resolve(name)));
    }
    try (Writer manifest = writer(MANIFEST)) {
      for (Map.Entry<String, String> file : listed.entrySet()) {
        manifest.write(file.getValue() + " " + file.getKey() + "\n");
      }
    }
    staging.uninterrupted(
        () -> {
          if (Files.exists(target)) {
            swap(stale, stagedFiles());
          } else {
            Files.createDirectories(Objects.requireNonNull(target.getParent()));
            Files.move(staged, target);
          }
        });
  }

  private BridgeException inTheWay(String name, String why) {
    return new BridgeException(
        "output-refused",
        target.resolve(name)
            + " "
            + why
            + ", so it is not replaced. Move it away, or name another folder with --out.");
  }

  private void swap(List<String> stale, List<String> fresh) throws IOException {
    Path backup = staging.newPath("old");
    List<String> movedOut = new ArrayList<>();
    List<String> movedIn = new ArrayList<>();
    try {
      for (String name : Stream.concat(stale.stream(), Stream.of(MANIFEST)).toList()) {
        if (Files.exists(target.resolve(name))) {
          move(target, backup, name);
          movedOut.add(name);
        }
      }
      for (String name : fresh) {
        move(staged, target, name);
        movedIn.add(name);
      }
    } catch (IOException e) {
      for (String name : movedIn) {
        delete(target, name);
      }
      for (String name : movedOut) {
        move(backup, target, name);
      }
      throw e;
    }
    for (String name : movedOut) {
      removeEmptyFolders(target, name);
    }
  }

  private static void move(Path from, Path to, String name) throws IOException {
    Files.createDirectories(Objects.requireNonNull(to.resolve(name).getParent()));
    Files.move(from.resolve(name), to.resolve(name));
  }

  private static void delete(Path root, String name) throws IOException {
    Files.deleteIfExists(root.resolve(name));
    removeEmptyFolders(root, name);
  }

  private static void removeEmptyFolders(Path root, String name) {
    Path folder = root.resolve(name).getParent();
    while (folder != null && !folder.equals(root) && folder.toFile().delete()) {
      folder = folder.getParent();
    }
  }

  private Map<String, String> manifest() throws IOException {
    Map<String, String> files = new TreeMap<>();
    if (Files.isRegularFile(target.resolve(MANIFEST))) {
      for (String line : Files.readAllLines(target.resolve(MANIFEST))) {
        String[] parts = line.split(" ", 2);
        if (parts.length == 2 && target.resolve(parts[1]).normalize().startsWith(target)) {
          files.put(parts[1], parts[0]);
        }
      }
    }
    return files;
  }

  private List<String> stagedFiles() throws IOException {
    try (Stream<Path> files = Files.walk(staged)) {
      return files.filter(Files::isRegularFile).map(file -> name(staged, file)).sorted().toList();
    }
  }

  private static String name(Path root, Path file) {
    return root.relativize(file).toString().replace(File.separatorChar, '/');
  }

  private static String checksum(Path file) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      long size = in.transferTo(OutputStream.nullOutputStream());
      return Long.toHexString(in.getChecksum().getValue()) + "-" + size;
    }
  }

  @Override
  public void close() {
    staging.close();
  }
}

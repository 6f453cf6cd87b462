package org.dm1bridge.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Poppler's tools, as independent judges of a PDF. Any complaint of theirs fails the test. */
public final class Poppler {
  private Poppler() {}

  /** The text of each page, with that of its annotations. */
  public static List<String> pages(Path pdf, String... options) {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of(pdf.toString(), "-"));
    return List.of(run("pdftotext", arguments).split("\f"));
  }

  /** A line for each font: its name, its type, and whether it is embedded. */
  public static List<String> fonts(Path pdf) {
    return run("pdffonts", List.of(pdf.toString())).lines().skip(2).toList();
  }

  private static String run(String program, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(Needs.program(program).toString()));
    command.addAll(arguments);
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0 || output.contains("Syntax ")) {
        throw new AssertionError(program + " complains: " + output);
      }
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

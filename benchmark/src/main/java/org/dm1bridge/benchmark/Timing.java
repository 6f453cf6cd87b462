package org.dm1bridge.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The wall-clock time and the memory of one process, from its start to its end.
 *
 * @param megabytes its peak resident memory, or 0 on a system other than Linux
 */
record Timing(double seconds, long megabytes) {
  private static final int POLL_MILLIS = 20;

  /** Runs a command, which must end with the given status. */
  static Timing of(List<String> command, String javaOptions, int status)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("JAVA_OPTS", javaOptions);
    long start = System.nanoTime();
    Process process = builder.start();
    long peak = 0;
    while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, peakKilobytes(process.pid()));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != status) {
      throw new IllegalStateException(
          command.subList(Math.max(0, command.size() - 6), command.size())
              + " ended with "
              + process.exitValue());
    }
    return new Timing(seconds, peak / 1024);
  }

  private static long peakKilobytes(long pid) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }
}

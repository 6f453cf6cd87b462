package org.dm1bridge.core.spi.hub;

import com.fasterxml.jackson.core.JacksonException;
import com.google.common.base.Throwables;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;

/**
 * An unforeseen failure on one subject's data, which costs that subject and not the run. A refusal,
 * a failure of the file system, a cancellation and a lack of memory are never one.
 */
public final class SubjectFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Finding FAILED =
      Finding.error(
          "subject-failed",
          "DM1 Bridge failed on this subject's data, so the subject was not converted. Look for something unusual at this place in the source, and report the fault with this finding.");

  private final transient Finding finding;

  private SubjectFailure(Finding finding, Throwable cause) {
    super("Failed on " + finding.field() + " at " + finding.file() + ":" + finding.line(), cause);
    this.finding = finding;
  }

  /** Does some work, or else gives what stands in for its result, made from the error to report. */
  public static <T> T recover(Supplier<T> work, Function<Finding, T> instead) {
    try {
      return work.get();
    } catch (RuntimeException | StackOverflowError | AssertionError failure) {
      if (stopsTheRun(failure)) {
        throw failure;
      }
      return instead.apply(findingOf(failure));
    }
  }

  /** Does some work, and ties a failure to a place in the input unless it has a nearer one. */
  public static void locate(Runnable work, UnaryOperator<Finding> place) {
    try {
      work.run();
    } catch (RuntimeException | StackOverflowError | AssertionError failure) {
      if (failure instanceof SubjectFailure || stopsTheRun(failure)) {
        throw failure;
      }
      throw new SubjectFailure(place.apply(findingOf(failure)), failure);
    }
  }

  /** Jackson's exceptions are IOExceptions, but they are about the data. */
  private static boolean stopsTheRun(Throwable failure) {
    return Thread.currentThread().isInterrupted()
        || Throwables.getCausalChain(failure).stream()
            .anyMatch(
                cause ->
                    cause instanceof BridgeException
                        || cause instanceof OutOfMemoryError
                        || cause instanceof CancellationException
                        || cause instanceof InterruptedException
                        || (cause instanceof IOException && !(cause instanceof JacksonException)));
  }

  /**
   * An exception's message may quote the data, so only its class and place in the code are given.
   */
  private static Finding findingOf(Throwable failure) {
    if (failure instanceof SubjectFailure located) {
      return located.finding;
    }
    // Where a stack overflows is a matter of chance.
    String where =
        failure instanceof StackOverflowError
            ? ""
            : Arrays.stream(failure.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("org.dm1bridge."))
                .findFirst()
                .map(frame -> " in " + frame.getFileName() + ":" + frame.getLineNumber())
                .orElse("");
    return FAILED.quoting(failure.getClass().getSimpleName() + where);
  }
}

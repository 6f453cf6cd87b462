package org.dm1bridge.core.spi;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.apache.commons.io.function.IOConsumer;
import org.dm1bridge.core.BridgeException;

/**
 * Maps items on all cores and hands the results on in their order, with only a few in memory at
 * once.
 */
public final class Workers {
  private static final int WAITING_PER_THREAD = 8;
  private static final int SECONDS_TO_STOP = 10;

  /** Input takes many times its size once it is parsed. */
  private static final long MOST_HELD = Runtime.getRuntime().maxMemory() / 32;

  private record Task<R>(Future<R> result, long bytes) {}

  private Workers() {}

  /** Maps items that are all small. */
  public static <T, R> void map(Iterator<T> items, Function<T, R> work, IOConsumer<R> consumer)
      throws IOException {
    map(items, item -> 0, work, consumer);
  }

  /**
   * Maps items of any size. A large one waits until those before it are done.
   *
   * @param size about how many bytes of input an item is
   * @param consumer takes each result, on the calling thread
   */
  public static <T, R> void map(
      Iterator<T> items, ToLongFunction<T> size, Function<T, R> work, IOConsumer<R> consumer)
      throws IOException {
    int threads = Runtime.getRuntime().availableProcessors();
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "bridge-worker");
              thread.setDaemon(true);
              return thread;
            });
    try {
      Deque<Task<R>> waiting = new ArrayDeque<>();
      long held = 0;
      while (items.hasNext()) {
        T item = items.next();
        long bytes = size.applyAsLong(item);
        while (!waiting.isEmpty()
            && (waiting.size() >= threads * WAITING_PER_THREAD || held + bytes > MOST_HELD)) {
          held -= waiting.element().bytes();
          consumer.accept(await(waiting.remove().result()));
        }
        held += bytes;
        waiting.add(new Task<>(pool.submit(() -> work.apply(item)), bytes));
      }
      while (!waiting.isEmpty()) {
        consumer.accept(await(waiting.remove().result()));
      }
    } finally {
      stop(pool);
    }
  }

  /** After a failure, nobody may still be writing when the caller clears up. */
  private static void stop(ExecutorService pool) {
    pool.shutdownNow();
    try {
      var unused = pool.awaitTermination(SECONDS_TO_STOP, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static <R> R await(Future<R> result) {
    try {
      return result.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new BridgeException("interrupted", "The run was interrupted.", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    }
  }
}

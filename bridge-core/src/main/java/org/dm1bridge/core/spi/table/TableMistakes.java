package org.dm1bridge.core.spi.table;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.text.Names;

/** Makes the refusals of mistakes in mapping tables, and collects them so that all show at once. */
public final class TableMistakes {
  private static final int MOST_SHOWN = 20;

  private final Set<String> messages = new LinkedHashSet<>();

  /** A mistake whose place is not known here. {@link #inCell} adds the place. */
  public static BridgeException of(String message) {
    return new BridgeException("table-mistake", message);
  }

  /** The mistake that a name is not what it has to be, with the nearest known name. */
  public static BridgeException unknown(String name, String what, Collection<String> known) {
    return of("\"" + name + "\" is not " + what + "." + Names.didYouMean(name, known));
  }

  /** Compiles a cell, and puts the cell's file, line and column before any mistake in it. */
  public static <T> T inCell(TableRow row, String header, Supplier<T> compile) {
    try {
      return compile.get();
    } catch (BridgeException e) {
      throw row.mistake(header, String.valueOf(e.getMessage()));
    }
  }

  /** Refuses a cell that is none of the known names, and suggests the nearest. */
  public static void requireKnown(
      TableRow row, String header, String what, Collection<String> known) {
    if (!known.contains(row.get(header))) {
      throw row.mistake(header, String.valueOf(unknown(row.get(header), what, known).getMessage()));
    }
  }

  /** Runs one step of a compilation, and notes its mistake instead of throwing it. */
  public void collect(Runnable step) {
    try {
      step.run();
    } catch (BridgeException e) {
      add(String.valueOf(e.getMessage()));
    }
  }

  public List<String> all() {
    return List.copyOf(messages);
  }

  public void add(String message) {
    messages.add(message);
  }

  /** Throws one refusal with a line for each of the first mistakes, if there are any. */
  public void throwIfAny() {
    if (!messages.isEmpty()) {
      throw of(messages.stream().limit(MOST_SHOWN).collect(Collectors.joining("\n")));
    }
  }
}

package org.dm1bridge.core.spi.hub;

import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The identifying texts of one subject and their relatives, by which a leak in other text is found.
 * Sources collect them, and de-identification searches for them.
 */
public final class KnownIdentifiers {
  private final Set<String> texts = new LinkedHashSet<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<LocalDate> birthDates = new LinkedHashSet<>();
  private final Map<String, Set<String>> wholes = new HashMap<>(0);
  private @Nullable Predicate<String> search;

  /** Adds a number, address or other text, which is searched for as a whole. */
  public void add(@Nullable String text) {
    if (text != null && !text.isBlank()) {
      texts.add(text.strip());
    }
  }

  /** Adds a birth date, which is searched for in the ways that people write one. */
  public void add(LocalDate day) {
    birthDates.add(day);
  }

  /** Adds a name, which is searched for part by part. */
  public void addName(@Nullable String name) {
    if (name != null && !name.isBlank()) {
      names.add(name.strip());
    }
  }

  /** Notes that a text is a part of a longer one, and so is withheld whenever that would be. */
  public void addPart(String part, String whole) {
    wholes.computeIfAbsent(part, first -> new LinkedHashSet<>()).add(whole);
  }

  /** The longer texts that this one is a part of. */
  public Set<String> wholesOf(String part) {
    return wholes.getOrDefault(part, Set.of());
  }

  public Set<String> texts() {
    return Collections.unmodifiableSet(texts);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(names);
  }

  public Set<LocalDate> birthDates() {
    return Collections.unmodifiableSet(birthDates);
  }

  /** Is true of a text that must not be shown. Null until the record has been de-identified. */
  public @Nullable Predicate<String> search() {
    return search;
  }

  public void searchWith(Predicate<String> test) {
    search = test;
  }
}

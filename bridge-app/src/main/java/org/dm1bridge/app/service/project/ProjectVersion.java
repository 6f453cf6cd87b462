package org.dm1bridge.app.service.project;

import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * One saved state of a project.
 *
 * @param number from 1
 * @param change what was changed, in a few words
 * @param files the SHA-256 of each file's text, by name
 */
public record ProjectVersion(
    int number, String by, Instant at, String change, Map<String, String> files) {
  public ProjectVersion {
    Objects.requireNonNull(by);
    Objects.requireNonNull(at);
    Objects.requireNonNull(change);
    files = Collections.unmodifiableMap(new TreeMap<>(files));
  }
}

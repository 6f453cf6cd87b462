package org.dm1bridge.app.service.project;

import java.time.Instant;
import java.util.Map;

/**
 * One saved state of a project.
 *
 * @param number from 1
 * @param change what was changed, in a few words
 * @param files the SHA-256 of each file's text, by name
 */
public record ProjectVersion(
    int number, String by, Instant at, String change, Map<String, String> files) {}

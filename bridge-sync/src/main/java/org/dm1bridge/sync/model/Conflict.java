package org.dm1bridge.sync.model;

import java.time.Instant;

/**
 * A value that both sides changed. It stays as it is on both until they agree, or somebody decides.
 *
 * @param subject the pseudonym
 * @param item a resource, or a REDCap form with its event and instance
 * @param part an element or a column
 */
public record Conflict(String subject, String item, String part, Instant since) {}

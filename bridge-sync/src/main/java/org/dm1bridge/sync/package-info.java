/**
 * Sync jobs, their state and the audit trail. Start with {@link Sync}. Its arguments and results
 * are in {@code sync.config} and {@code sync.model}.
 */
@NullMarked
package org.dm1bridge.sync;

import org.jspecify.annotations.NullMarked;

package org.dm1bridge.sync.model;

import java.util.List;
import org.dm1bridge.core.spi.account.Totals;
import org.jspecify.annotations.Nullable;

/**
 * What a run came to.
 *
 * @param report on the subjects that were read, or null if the run failed before it had one
 * @param changes the first thousand
 * @param failure what ended a failed run
 */
public record JobResult(
    JobRun run, @Nullable Totals report, List<Change> changes, @Nullable Exception failure) {}

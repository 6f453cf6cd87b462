package org.dm1bridge.sync.config;

import java.nio.file.Path;
import java.time.Duration;
import org.dm1bridge.core.Purpose;
import org.jspecify.annotations.Nullable;

/**
 * One entry of jobs.yaml.
 *
 * @param schedule a cron expression of six fields, or null for a job that is only run by hand
 * @param fields the field map's path, {@code auto}, or null
 * @param maxRetract the percentage of delivered subjects that one run may retract unasked
 * @param fullEvery how often every subject is read, whatever the source says has changed
 * @param report where the last run's report goes, or null for nowhere
 */
public record Job(
    String name,
    @Nullable String schedule,
    @Nullable Path study,
    @Nullable Path mappings,
    @Nullable String fields,
    Purpose purpose,
    Endpoint from,
    Endpoint to,
    boolean deleteOnWithdrawal,
    int maxRetract,
    boolean firstDay,
    Duration fullEvery,
    @Nullable Path report) {}

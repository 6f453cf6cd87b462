/**
 * One pass of a job: finds the subjects that have changed, and delivers them to a server or a
 * folder. Start with {@link SyncPass}.
 */
@NullMarked
package org.dm1bridge.sync.internal.delivery;

import org.jspecify.annotations.NullMarked;

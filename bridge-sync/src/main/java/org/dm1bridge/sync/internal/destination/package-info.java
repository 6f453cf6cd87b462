/** The servers that a job can write to. Start with {@link SyncTarget}. */
@NullMarked
package org.dm1bridge.sync.internal.destination;

import org.jspecify.annotations.NullMarked;

/** What a job can read from. Start with {@link SyncSource}. */
@NullMarked
package org.dm1bridge.sync.internal.source;

import org.jspecify.annotations.NullMarked;

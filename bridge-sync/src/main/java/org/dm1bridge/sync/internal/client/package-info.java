/** Connects to the servers that a job file names. */
@NullMarked
package org.dm1bridge.sync.internal.client;

import org.jspecify.annotations.NullMarked;

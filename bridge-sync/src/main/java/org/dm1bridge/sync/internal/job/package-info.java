/** Runs a job under its lock, and records how the run ended. */
@NullMarked
package org.dm1bridge.sync.internal.job;

import org.jspecify.annotations.NullMarked;

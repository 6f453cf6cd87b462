/**
 * Compares source and target with their last agreed values, to decide what is written and what is a
 * conflict.
 */
@NullMarked
package org.dm1bridge.sync.internal.merge;

import org.jspecify.annotations.NullMarked;

/**
 * What a run is asked to do, and what it leaves behind: results, history, conflicts and audit
 * entries.
 */
@NullMarked
package org.dm1bridge.sync.model;

import org.jspecify.annotations.NullMarked;

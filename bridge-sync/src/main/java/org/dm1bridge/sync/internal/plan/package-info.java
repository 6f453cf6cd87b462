/** What the target should hold of a subject, and the writes that lead there. */
@NullMarked
package org.dm1bridge.sync.internal.plan;

import org.jspecify.annotations.NullMarked;

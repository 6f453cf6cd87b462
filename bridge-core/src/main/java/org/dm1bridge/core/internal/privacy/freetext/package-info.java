/** Tells free text from other strings, and decides which of it may leave. */
@NullMarked
package org.dm1bridge.core.internal.privacy.freetext;

import org.jspecify.annotations.NullMarked;

/** Turns the rows of a REDCap export into subjects' resources. Start with {@link RedcapSource}. */
@NullMarked
package org.dm1bridge.redcap.internal.tohub;

import org.jspecify.annotations.NullMarked;

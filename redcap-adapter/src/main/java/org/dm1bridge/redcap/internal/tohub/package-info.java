/** FIXME */
@NullMarked
package org.dm1bridge.redcap.internal.tohub;

import org.jspecify.annotations.NullMarked;

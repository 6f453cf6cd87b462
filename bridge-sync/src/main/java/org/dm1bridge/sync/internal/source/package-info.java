/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.source;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.destination;

import org.jspecify.annotations.NullMarked;

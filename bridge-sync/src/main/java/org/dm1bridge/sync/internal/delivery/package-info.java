/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.delivery;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.table;

import org.jspecify.annotations.NullMarked;

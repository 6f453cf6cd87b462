/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.io;

import org.jspecify.annotations.NullMarked;

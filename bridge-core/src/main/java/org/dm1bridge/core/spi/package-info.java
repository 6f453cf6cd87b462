/** FIXME */
@NullMarked
package org.dm1bridge.core.spi;

import org.jspecify.annotations.NullMarked;

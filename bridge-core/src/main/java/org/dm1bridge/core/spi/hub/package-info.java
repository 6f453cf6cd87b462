/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.hub;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.privacy;

import org.jspecify.annotations.NullMarked;

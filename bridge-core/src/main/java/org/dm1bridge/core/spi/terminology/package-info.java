/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.terminology;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.privacy.field;

import org.jspecify.annotations.NullMarked;

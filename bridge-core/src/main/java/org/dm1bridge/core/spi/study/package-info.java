/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.study;

import org.jspecify.annotations.NullMarked;

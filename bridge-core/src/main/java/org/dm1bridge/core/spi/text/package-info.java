/** Small text tools: nearest names, ASCII spelling and natural order. */
@NullMarked
package org.dm1bridge.core.spi.text;

import org.jspecify.annotations.NullMarked;

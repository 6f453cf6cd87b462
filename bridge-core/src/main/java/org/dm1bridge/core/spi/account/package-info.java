/** FIXME */
@NullMarked
package org.dm1bridge.core.spi.account;

import org.jspecify.annotations.NullMarked;

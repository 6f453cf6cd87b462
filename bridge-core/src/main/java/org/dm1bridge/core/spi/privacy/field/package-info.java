/** A field as a source describes it, and what the identifier and consent rules find it to be. */
@NullMarked
package org.dm1bridge.core.spi.privacy.field;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.input;

import org.jspecify.annotations.NullMarked;

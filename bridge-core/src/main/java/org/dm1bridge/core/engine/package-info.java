/** FIXME */
@NullMarked
package org.dm1bridge.core.engine;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.sync;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.state;

import org.jspecify.annotations.NullMarked;

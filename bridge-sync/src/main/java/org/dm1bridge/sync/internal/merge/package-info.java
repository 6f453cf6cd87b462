/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.merge;

import org.jspecify.annotations.NullMarked;

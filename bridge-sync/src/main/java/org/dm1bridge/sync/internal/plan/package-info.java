/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.plan;

import org.jspecify.annotations.NullMarked;

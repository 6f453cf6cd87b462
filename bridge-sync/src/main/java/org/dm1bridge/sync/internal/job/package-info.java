/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.job;

import org.jspecify.annotations.NullMarked;

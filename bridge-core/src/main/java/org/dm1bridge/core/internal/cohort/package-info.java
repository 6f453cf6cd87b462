/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.cohort;

import org.jspecify.annotations.NullMarked;

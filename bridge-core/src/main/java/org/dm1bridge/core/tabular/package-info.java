/** FIXME */
@NullMarked
package org.dm1bridge.core.tabular;

import org.jspecify.annotations.NullMarked;

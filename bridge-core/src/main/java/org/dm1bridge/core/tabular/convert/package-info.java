/** FIXME */
@NullMarked
package org.dm1bridge.core.tabular.convert;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.tabular.store;

import org.jspecify.annotations.NullMarked;

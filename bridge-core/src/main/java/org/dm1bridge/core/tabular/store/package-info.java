/** Keeps rows of text in spill files, so that memory does not grow with their number. */
@NullMarked
package org.dm1bridge.core.tabular.store;

import org.jspecify.annotations.NullMarked;

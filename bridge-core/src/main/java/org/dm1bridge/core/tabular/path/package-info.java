/** The subset of FHIRPath that can be written as well as read. */
@NullMarked
package org.dm1bridge.core.tabular.path;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.model;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.privacy.search;

import org.jspecify.annotations.NullMarked;

/** De-identification, which every output passes. */
@NullMarked
package org.dm1bridge.core.internal.privacy;

import org.jspecify.annotations.NullMarked;

/** De-identification, which every output passes. Start with {@link Deidentifier}. */
@NullMarked
package org.dm1bridge.core.internal.privacy;

import org.jspecify.annotations.NullMarked;

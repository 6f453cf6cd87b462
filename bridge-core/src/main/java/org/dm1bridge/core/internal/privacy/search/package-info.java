/** Finds identifiers within text. Start with {@link IdentifierSearch}. */
@NullMarked
package org.dm1bridge.core.internal.privacy.search;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.privacy.pseudonym;

import org.jspecify.annotations.NullMarked;

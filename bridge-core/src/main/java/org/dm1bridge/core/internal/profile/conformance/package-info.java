/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.profile.conformance;

import org.jspecify.annotations.NullMarked;

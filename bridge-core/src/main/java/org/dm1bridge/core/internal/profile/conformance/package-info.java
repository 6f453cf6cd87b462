/** Makes resources meet the profiles, without the validator. Start at {@link Conformance}. */
@NullMarked
package org.dm1bridge.core.internal.profile.conformance;

import org.jspecify.annotations.NullMarked;

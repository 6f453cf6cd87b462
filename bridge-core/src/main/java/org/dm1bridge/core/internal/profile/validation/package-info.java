/** Checks resources against the profiles with HL7's validator, offline. */
@NullMarked
package org.dm1bridge.core.internal.profile.validation;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.profile.validation;

import org.jspecify.annotations.NullMarked;

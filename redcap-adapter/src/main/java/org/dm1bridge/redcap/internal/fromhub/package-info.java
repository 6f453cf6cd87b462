/**
 * Turns a subject's resources into rows for REDCap's import. Start with {@link ImportRowMapper}.
 */
@NullMarked
package org.dm1bridge.redcap.internal.fromhub;

import org.jspecify.annotations.NullMarked;

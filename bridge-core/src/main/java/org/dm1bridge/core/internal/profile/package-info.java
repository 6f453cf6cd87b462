/** The DM1 profiles: their names, their package, and the AuditEvent of a run. */
@NullMarked
package org.dm1bridge.core.internal.profile;

import org.jspecify.annotations.NullMarked;

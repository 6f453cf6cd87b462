/** Holds the run's field map against a project, and has the CDISC adapter compile its variables. */
@NullMarked
package org.dm1bridge.redcap.internal.fieldmap;

import org.jspecify.annotations.NullMarked;

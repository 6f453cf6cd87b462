/** Selects the subjects who meet the study's cohort criteria. */
@NullMarked
package org.dm1bridge.core.internal.cohort;

import org.jspecify.annotations.NullMarked;

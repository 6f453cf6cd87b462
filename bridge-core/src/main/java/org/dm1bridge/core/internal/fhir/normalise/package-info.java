/**
 * Parses a resource leniently, and repairs other systems' codes, units, times and extensions. Start
 * at {@link ResourceNormaliser}.
 */
@NullMarked
package org.dm1bridge.core.internal.fhir.normalise;

import org.jspecify.annotations.NullMarked;

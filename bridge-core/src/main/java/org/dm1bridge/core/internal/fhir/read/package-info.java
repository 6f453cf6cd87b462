/**
 * Groups resources by subject on disk, and builds each subject's record. {@link ResourceCollector}
 * makes the first pass, and {@code PatientResolver} turns its indexes into a source.
 */
@NullMarked
package org.dm1bridge.core.internal.fhir.read;

import org.jspecify.annotations.NullMarked;

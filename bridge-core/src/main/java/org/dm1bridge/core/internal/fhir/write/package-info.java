/** The target {@code fhir}: NDJSON files and transaction bundles. */
@NullMarked
package org.dm1bridge.core.internal.fhir.write;

import org.jspecify.annotations.NullMarked;

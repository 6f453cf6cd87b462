/** Cuts JSON, NDJSON and XML into resources, without parsing them. Start at {@link FhirFiles}. */
@NullMarked
package org.dm1bridge.core.internal.fhir.scan;

import org.jspecify.annotations.NullMarked;

/**
 * How the service and sync reach FHIR: {@link FhirServer} to search, write and read as a source,
 * {@link Submission} and {@link SubjectExport} for the REST endpoints, and {@link FhirResources}
 * for the profiles and AuditEvents. Adapters do not use it.
 */
@NullMarked
package org.dm1bridge.core.engine.fhir;

import org.jspecify.annotations.NullMarked;

/** The client of a FHIR server: searches, bulk export and transactions. */
@NullMarked
package org.dm1bridge.core.internal.fhir.client;

import org.jspecify.annotations.NullMarked;

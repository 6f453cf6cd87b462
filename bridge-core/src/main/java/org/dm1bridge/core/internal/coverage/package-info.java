/** Which elements of a FHIR resource reached no cell of a tabular target. */
@NullMarked
package org.dm1bridge.core.internal.coverage;

import org.jspecify.annotations.NullMarked;

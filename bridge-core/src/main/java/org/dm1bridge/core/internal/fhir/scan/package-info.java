/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.fhir.scan;

import org.jspecify.annotations.NullMarked;

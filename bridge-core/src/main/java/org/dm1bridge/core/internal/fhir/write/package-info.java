/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.fhir.write;

import org.jspecify.annotations.NullMarked;

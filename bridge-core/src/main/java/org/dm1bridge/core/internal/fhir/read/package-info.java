/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.fhir.read;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.core.internal.fhir.normalise;

import org.jspecify.annotations.NullMarked;

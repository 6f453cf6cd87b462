/** Reshapes a USDM tree to the outline of ICH M11, which the FHIR resources follow, and back. */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import org.jspecify.annotations.NullMarked;

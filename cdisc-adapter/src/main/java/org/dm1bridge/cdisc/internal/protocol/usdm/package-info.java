/** Maps a USDM 4 protocol to FHIR R4 and back, by the table usdm.csv. Start with UsdmProtocol. */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.usdm;

import org.jspecify.annotations.NullMarked;

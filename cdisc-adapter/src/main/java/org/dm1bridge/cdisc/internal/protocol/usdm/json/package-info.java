/** Parses, validates and prints USDM's JSON. */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.usdm.json;

import org.jspecify.annotations.NullMarked;

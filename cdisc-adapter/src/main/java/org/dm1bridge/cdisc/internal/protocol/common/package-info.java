/** What USDM and UDP share: the protocol's file and resources, safe XHTML, and M11's sections. */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.common;

import org.jspecify.annotations.NullMarked;

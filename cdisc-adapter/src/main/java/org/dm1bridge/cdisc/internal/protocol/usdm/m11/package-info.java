/** FIXME */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.usdm.m11;

import org.jspecify.annotations.NullMarked;

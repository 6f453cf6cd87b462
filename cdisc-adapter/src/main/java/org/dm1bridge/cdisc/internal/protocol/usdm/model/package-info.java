/** FIXME */
@NullMarked
package org.dm1bridge.cdisc.internal.protocol.usdm.model;

import org.jspecify.annotations.NullMarked;

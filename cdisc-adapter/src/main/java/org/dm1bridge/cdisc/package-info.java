/**
 * All that the command line and the service may use of the CDISC adapter. Conversions reach the
 * adapter through its input and output formats.
 */
@NullMarked
package org.dm1bridge.cdisc;

import org.jspecify.annotations.NullMarked;

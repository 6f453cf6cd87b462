/** FIXME */
@NullMarked
package org.dm1bridge.cdisc.internal.cdash.read;

import org.jspecify.annotations.NullMarked;

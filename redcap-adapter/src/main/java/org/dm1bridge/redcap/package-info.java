/** FIXME */
@NullMarked
package org.dm1bridge.redcap;

import org.jspecify.annotations.NullMarked;

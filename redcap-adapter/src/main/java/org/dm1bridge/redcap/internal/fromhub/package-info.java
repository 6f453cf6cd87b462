/** FIXME */
@NullMarked
package org.dm1bridge.redcap.internal.fromhub;

import org.jspecify.annotations.NullMarked;

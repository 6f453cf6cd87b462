/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.jobfile;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.sync.internal.client;

import org.jspecify.annotations.NullMarked;

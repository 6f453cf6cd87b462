/** FIXME */
@NullMarked
package org.dm1bridge.sync.config;

import org.jspecify.annotations.NullMarked;

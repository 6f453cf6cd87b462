/** FIXME */
@NullMarked
package org.dm1bridge.sync.model;

import org.jspecify.annotations.NullMarked;

/**
 * The state database, in H2 or PostgreSQL, and the hashes that it stores. It holds no clinical
 * value.
 */
@NullMarked
package org.dm1bridge.sync.internal.state;

import org.jspecify.annotations.NullMarked;

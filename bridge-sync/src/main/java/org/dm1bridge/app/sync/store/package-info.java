/**
 * What jobs remember and the audit trail, in H2 or PostgreSQL. Every later release must open it.
 */
@NullMarked
package org.dm1bridge.app.sync.store;

import org.jspecify.annotations.NullMarked;

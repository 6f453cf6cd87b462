/** Holds the one class whose full name users' databases store. */
@NullMarked
package org.dm1bridge.app.sync.store;

import org.jspecify.annotations.NullMarked;

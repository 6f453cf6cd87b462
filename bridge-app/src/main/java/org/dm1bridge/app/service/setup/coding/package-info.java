/** The terms that a project still has to code, out as a table and back in. */
@NullMarked
package org.dm1bridge.app.service.setup.coding;

import org.jspecify.annotations.NullMarked;

/** The operator's log. */
@NullMarked
package org.dm1bridge.app.service.log;

import org.jspecify.annotations.NullMarked;

/** FIXME */
@NullMarked
package org.dm1bridge.app.service.log;

import org.jspecify.annotations.NullMarked;

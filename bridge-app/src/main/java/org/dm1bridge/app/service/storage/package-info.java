/** FIXME */
@NullMarked
package org.dm1bridge.app.service.storage;

import org.jspecify.annotations.NullMarked;

/** The service's folder, the deletion of its files, and the packed sample. */
@NullMarked
package org.dm1bridge.app.service.storage;

import org.jspecify.annotations.NullMarked;

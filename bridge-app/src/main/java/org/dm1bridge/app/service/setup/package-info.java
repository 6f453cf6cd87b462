/** The pages and routes that set a project up, and what they share. */
@NullMarked
package org.dm1bridge.app.service.setup;

import org.jspecify.annotations.NullMarked;

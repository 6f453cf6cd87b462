/** The page on which a project's study settings are filled in. */
@NullMarked
package org.dm1bridge.app.service.setup.study;

import org.jspecify.annotations.NullMarked;

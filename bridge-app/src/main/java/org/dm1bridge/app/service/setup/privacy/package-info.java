/** The page that shows and changes what a project withholds, and what counts as consent. */
@NullMarked
package org.dm1bridge.app.service.setup.privacy;

import org.jspecify.annotations.NullMarked;

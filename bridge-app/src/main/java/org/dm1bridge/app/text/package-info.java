/** Wording that the commands, the jobs and the service share. */
@NullMarked
package org.dm1bridge.app.text;

import org.jspecify.annotations.NullMarked;

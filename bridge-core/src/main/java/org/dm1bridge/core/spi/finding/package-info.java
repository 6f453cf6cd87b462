/** What any step of a run tells its user. */
@NullMarked
package org.dm1bridge.core.spi.finding;

import org.jspecify.annotations.NullMarked;

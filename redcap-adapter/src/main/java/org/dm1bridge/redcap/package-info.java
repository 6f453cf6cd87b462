/**
 * All of the REDCap adapter that other modules may use. {@link RedcapServer} opens a project's API
 * as a source or a target. The other classes give dictionaries and draft mapping tables. Files are
 * read and written through the formats that the adapter registers.
 */
@NullMarked
package org.dm1bridge.redcap;

import org.jspecify.annotations.NullMarked;

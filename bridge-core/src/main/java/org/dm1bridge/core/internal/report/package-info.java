/** Writes the report's page and its JSON file. */
@NullMarked
package org.dm1bridge.core.internal.report;

import org.jspecify.annotations.NullMarked;

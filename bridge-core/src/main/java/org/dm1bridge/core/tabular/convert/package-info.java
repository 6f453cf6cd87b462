/** Turns the text of a cell into a FHIR element and back, as a table's convert column says. */
@NullMarked
package org.dm1bridge.core.tabular.convert;

import org.jspecify.annotations.NullMarked;

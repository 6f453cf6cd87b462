/** Unpacks folders and zips, and reads the raw rows of delimited text and workbooks. */
@NullMarked
package org.dm1bridge.core.internal.input;

import org.jspecify.annotations.NullMarked;

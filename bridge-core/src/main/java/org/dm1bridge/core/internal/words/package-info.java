/** What the word lists of privacy and consent share: reading their cells, and spelling umlauts. */
@NullMarked
package org.dm1bridge.core.internal.words;

import org.jspecify.annotations.NullMarked;
